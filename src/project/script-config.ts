// Reads the value that a JavaScript configuration exports without running it.
import type { Node, ObjectExpression } from '@babel/types';
import { asSettings } from './build.js';
import { parseJavaScript } from './javascript.js';

/** Stands for a value that only running the file would give. */
export const OPAQUE = Symbol('opaque');

/** The key that is set on an object into which something opaque was spread. */
export const INCOMPLETE = '...';

export function exportedValue(text: string, path: string): unknown {
  const bindings = new Map<string, Node>();
  let exported: Node | undefined;
  for (const statement of parseJavaScript(text, path)?.body ?? []) {
    const inner = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (inner?.type === 'VariableDeclaration') {
      for (const { id, init } of inner.declarations) if (id.type === 'Identifier' && init) bindings.set(id.name, init);
    } else if (inner?.type === 'ExportDefaultDeclaration') exported = inner.declaration;
    else if (inner?.type === 'TSExportAssignment') exported = inner.expression;
    else if (inner?.type === 'ExpressionStatement' && inner.expression.type === 'AssignmentExpression') {
      if (dotted(inner.expression.left) === 'module.exports') exported = inner.expression.right;
    }
  }
  return exported ? evaluate(exported, bindings) : OPAQUE;
}

function dotted(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression' || node.computed) return undefined;
  return `${dotted(node.object) ?? '?'}.${dotted(node.property) ?? '?'}`;
}

function evaluate(node: Node, bindings: ReadonlyMap<string, Node>): unknown {
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return node.value;
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? node.quasis[0]?.value.cooked : OPAQUE;
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
      return evaluate(node.expression, bindings);
    case 'Identifier': {
      const bound = bindings.get(node.name);
      return bound ? evaluate(bound, new Map([...bindings].filter(([name]) => name !== node.name))) : OPAQUE;
    }
    case 'MemberExpression': {
      const key = node.computed ? undefined : dotted(node.property);
      return asSettings(evaluate(node.object, bindings))[key ?? ''] ?? OPAQUE;
    }
    case 'LogicalExpression':
      // `process.env.SOLC || "0.8.19"` is taken at its default.
      return node.operator !== '&&' && dotted(node.left)?.startsWith('process.env.')
        ? evaluate(node.right, bindings)
        : OPAQUE;
    case 'CallExpression':
      return dotted(node.callee) === 'defineConfig' && node.arguments[0]
        ? evaluate(node.arguments[0], bindings)
        : OPAQUE;
    case 'ArrayExpression':
      return node.elements.flatMap((item) =>
        item?.type === 'SpreadElement' ? evaluate(item.argument, bindings) : [item && evaluate(item, bindings)],
      );
    case 'ObjectExpression':
      return evaluateObject(node, bindings);
    default:
      return OPAQUE;
  }
}

function evaluateObject(node: ObjectExpression, bindings: ReadonlyMap<string, Node>): unknown {
  const entries = node.properties.flatMap((property): [string, unknown][] => {
    if (property.type === 'ObjectMethod') return [];
    if (property.type === 'SpreadElement') {
      const spread = evaluate(property.argument, bindings);
      return spread === OPAQUE ? [[INCOMPLETE, OPAQUE]] : Object.entries(asSettings(spread));
    }
    const key =
      property.key.type === 'Identifier' && !property.computed ? property.key.name : evaluate(property.key, bindings);
    return [[typeof key === 'string' ? key : INCOMPLETE, evaluate(property.value, bindings)]];
  });
  return Object.fromEntries(entries);
}
