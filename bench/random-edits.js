// Edits a project at random, and after each edit holds a run with the cache to one that reuses nothing.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fix } from '#src/index.js';
import { prepare } from '#src/pipeline/job.js';
import { MEMOS } from '#src/pipeline/resume.js';
import { Answers } from '#src/rewrite/answers.js';
import { run } from '#src/pipeline/run.js';
import { Random } from '#src/verify/execute/random.js';

const without = (file, { start, end }) => ({ [file.path]: file.text.slice(0, start) + file.text.slice(end) });
const beside = (file, name) => join(dirname(file.path), name);
const importing = (file) => `import "./${relative(dirname(file.path), file.path)}";\n`;
const stringIn = (file, random) =>
  random.pick(file.find('StringLiteral', ['require (']).map((node) => file.textOf(node)));

function heirOf(file, random) {
  const contract = random.pick(file.contracts);
  const hook = random.pick(
    contract?.members.filter(({ isVirtual, isImplemented }) => isVirtual && isImplemented) ?? [],
  );
  const header = hook && file.text.slice(hook.start, hook.body.start).replace('virtual', 'override');
  const member = `${header ?? 'function poke() external'} { assembly { sstore(0, 1) } }`;
  return contract && `${importing(file)}contract Heir${random.below(3)} is ${contract.name} { ${member} }\n`;
}

/** Each gives the new text of some files, or null for one to delete. They aim at what other files depend on. */
const EDITS = {
  'move the lines down': (file) => ({ [file.path]: `\n${file.text}` }),
  'delete the file': (file) => ({ [file.path]: null }),
  'break the syntax': (file) => ({ [file.path]: `${file.text}\n}` }),
  'remove a member': (file, random) => without(file, random.pick(file.contracts.flatMap(({ members }) => members))),
  'remove a statement': (file, random) => without(file, random.pick(file.find('Block').flatMap((b) => b.statements))),
  'remove an import': (file, random) => without(file, random.pick(file.find('ImportDirective'))),
  'pin the pragma': (file) => ({ [file.path]: file.text.replace(file.versionPragmas[0].value, '0.8.3') }),
  'add an heir': (file, random) => ({ [beside(file, 'Heir.sol')]: heirOf(file, random) }),
  'read a revert string': (file, random) => {
    const { name } = random.pick(file.find('FunctionDefinition'));
    const call = `try Any(a).${name}() {} catch Error(string memory) {}`;
    return { [beside(file, 'Reader.sol')]: `contract Reader { function f(address a) external { ${call} } }\n` };
  },
  'expect a message in a script': (file, random, root) => ({
    [join(root, 'test/edit.js')]: `assert(error.message.includes(${stringIn(file, random)}));\n`,
  }),
  'expect a message in Solidity': (file, random, root) => ({
    [join(root, 'test/Edit.t.sol')]:
      `contract T { function f() public { vm.expectRevert(${stringIn(file, random)}); } }`,
  }),
  'call a getter': (file, random) => {
    const { name } = random.pick(file.find('VariableDeclaration').filter(({ visibility }) => visibility === 'public'));
    return { [beside(file, 'Getter.sol')]: `interface Getter { function ${name}() external; }\n` };
  },
  'clone a contract': (file, random) => ({
    [beside(file, 'Cloner.sol')]: `contract Cloner { ${random.pick(file.contracts).name} a = Clones.clone(a); }\n`,
  }),
  'keep a manifest of upgrades': (_, random, root) => ({
    [join(root, '.openzeppelin/mainnet.json')]: random.pick(['{}', null]),
  }),
  'set the line width': (_, random, root) => ({
    [join(root, '.prettierrc')]: `{ "printWidth": ${random.pick([40, 100])} }`,
  }),
  'set the line width in a script': (_, random, root) => ({
    [join(root, 'prettier.config.js')]: `module.exports = { printWidth: ${random.pick([40, 100])} };`,
  }),
};

function write(texts) {
  for (const [path, text] of Object.entries(texts)) {
    mkdirSync(dirname(path), { recursive: true });
    if (text === null) rmSync(path, { force: true });
    else writeFileSync(path, text);
  }
}

function textAt(path) {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return null;
  }
}

/** An edit throws where the file has nothing for it, and then another is drawn. */
function draw(files, random, root) {
  for (;;) {
    const [[name, edit], file] = [random.pick(Object.entries(EDITS)), random.pick(files)];
    try {
      const texts = edit(file, random, root);
      if (!Object.values(texts).includes(undefined)) return { name: `${name} (${file.name})`, texts };
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
    }
  }
}

function afresh(options) {
  for (const memo of Object.values(MEMOS)) memo.reset();
  return run(options, (job, work) => {
    job.rewriting.answers = new Answers();
    return work();
  });
}

/** Yields both reports after each step. A step makes an edit, or undoes the last one that stands. */
export async function* followEdits(options, seed, steps) {
  const random = new Random(seed);
  const undoings = [];
  const { fixes, skipped } = await fix(options);
  const reported = new Set([...fixes, ...skipped].map(({ file }) => file));
  for (let step = 0; step < steps; step++) {
    const { project } = await prepare(options);
    const all = [...project.sources.values()].flatMap(({ file }) => file ?? []);
    const lively = all.filter(({ name }) => reported.has(name));
    const files = lively.length > 0 && random.chance(0.5) ? lively : all;
    const isUndoing = random.chance(undoings.length / 4);
    const { name, texts } = isUndoing ? undoings.pop() : draw(files, random, options.cwd);
    const before = Object.fromEntries(Object.keys(texts).map((path) => [path, textAt(path)]));
    if (!isUndoing) undoings.push({ name: `undo: ${name}`, texts: before });
    write(texts);
    const [cached, fresh] = [await fix(options), await afresh(options)].map((report) =>
      JSON.stringify(report, null, 1),
    );
    yield { name, cached, fresh };
  }
}
