// ESLint rules for the direction of imports. They count `import type` and `import()` too, since a reader has to follow
// those as well; the published `no-cycle` rules pass over the first, and `no-restricted-imports` over the second.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

/** The path of the TypeScript file that a relative specifier names. */
function targetOf(importer, specifier) {
  return specifier.startsWith('.') ? resolve(dirname(importer), specifier.replace(/\.js$/, '.ts')) : undefined;
}

function importsIn(path, text) {
  const found = [];
  const visit = (node) => {
    const isDynamic = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
    const name = isDynamic
      ? node.arguments[0]
      : ts.isImportTypeNode(node)
        ? node.argument.literal
        : node.moduleSpecifier;
    const target = name && ts.isStringLiteral(name) && targetOf(path, name.text);
    if (target) found.push({ target, end: name.end });
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest));
  return found;
}

const onDisk = new Map();

/** An editor keeps ESLint running while files change. */
function targetsOf(path) {
  if (!existsSync(path)) return [];
  const { mtimeMs } = statSync(path);
  if (onDisk.get(path)?.mtimeMs !== mtimeMs) {
    onDisk.set(path, { mtimeMs, targets: importsIn(path, readFileSync(path, 'utf8')).map(({ target }) => target) });
  }
  return onDisk.get(path).targets;
}

/** The shortest chain of imports from one file to another. */
function chainBetween(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [path, chain] of chains) {
    if (path === to) return chain;
    for (const next of targetsOf(path)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** A rule that asks `judge` what is wrong with each import. Its one option lists files and folders under `root`. */
function ruleOf(judge) {
  return {
    meta: { type: 'problem', schema: [{ type: 'object', required: ['root'] }] },
    create({ filename, sourceCode, options: [options], report }) {
      const nameOf = (path) => relative(options.root, path).replaceAll(sep, '/');
      return {
        Program() {
          for (const { target, end } of importsIn(filename, sourceCode.text)) {
            const message = judge(filename, target, nameOf, options);
            if (message) report({ loc: sourceCode.getLocFromIndex(end), message });
          }
        },
      };
    },
  };
}

/** `src/toolkit` holds `src/toolkit.ts` and all that is in `src/toolkit/`. */
const holds = (part, name) => name === `${part}.ts` || name.startsWith(`${part}/`);

export default {
  rules: {
    /** Each of `layers` imports only those before it, or only the files that `doors` lists for it. */
    'no-upward': ruleOf((importer, target, nameOf, { layers, doors = {} }) => {
      const names = [importer, target].map(nameOf);
      const [from, to] = names.map((name) => layers.find((layer) => holds(layer, name)));
      if (!from || !to) return `${names[from ? 1 : 0]} is in none of the layers that eslint.config.js lists.`;
      if (from === to) return undefined;
      if (doors[from] && !doors[from].includes(names[1])) return `${from} may import only ${doors[from].join(', ')}.`;
      return layers.indexOf(to) > layers.indexOf(from) ? `${from} may not import ${to}, which is above it.` : undefined;
    }),

    /** A circle is allowed only if it stays within one of `except`. */
    'no-circle': ruleOf((importer, target, nameOf, { except = [] }) => {
      const circle = chainBetween(target, importer)?.map(nameOf);
      const isAllowed = !circle || except.some((folder) => circle.every((name) => holds(folder, name)));
      return isAllowed ? undefined : `This import closes a circle: ${circle.join(' → ')}.`;
    }),
  },
};
