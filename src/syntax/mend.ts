// Turns the parser's tree into that of nodes.ts. Every quirk of the parser is mended here and nowhere else.
import type { Range } from './text.js';
import { bytesOfString, type Token } from './tokens.js';

/** A node on its way from the parser's shape to ours. */
export interface Raw extends Range {
  [field: string]: unknown;
  type: string;
}

/** Gives the tokens that a range of the parser's input was made from. */
export interface TokenSource {
  rangeOf(range: [number, number]): Range;
  tokensIn(range: Range): Token[];
  textOf(range: Range): string;
}

/** Copies a parser node, which stays as it is so that it can be cached. */
export function mend(value: unknown, source: TokenSource): unknown {
  if (Array.isArray(value)) return value.map((item) => mend(item, source));
  if (typeof value !== 'object' || value === null) return value;
  const parsed = value as Record<string, unknown> & { type: string; range?: [number, number] };
  // The step of a for-loop is wrapped in a statement that has no range and exists even when there is no step.
  if (!parsed.range) return mend(parsed.expression ?? null, source);
  // A state variable and its initialiser each appear twice.
  if (parsed.type === 'StateVariableDeclaration') return mend((parsed.variables as unknown[])[0], source);

  const { start, end } = source.rangeOf(parsed.range);
  const node: Raw = { type: parsed.type, start, end };
  for (const field in parsed) {
    if (DROPPED.has(field)) continue;
    const part = parsed[field];
    node[field] = typeof part === 'object' ? mend(part, source) : part;
  }
  // The outline passes `transient` off as another name wherever it is one.
  if (node.name === 'transient_' && !source.textOf(node).includes('transient_')) node.name = 'transient';
  return MENDS[node.type]?.(node, source) ?? node;
}

const DROPPED = new Set(
  'range identifier identifiers pathLiteral unitAliasIdentifier symbolAliasesIdentifiers keyName valueName'.split(' '),
);
const ASSIGNMENTS = new Set(['=', '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '<<=', '>>=']);

function reshape(node: Raw, fields: Record<string, unknown>, without: string[] = []): Raw {
  const kept: Record<string, unknown> = {};
  for (const field in node) if (!without.includes(field)) kept[field] = node[field];
  return Object.assign(kept as Raw, fields);
}

/** The parser reads `a = b = c` as `(a = b) = c`, and `a ? b : c = d` as `(a ? b : c) = d`. */
function assign(left: Raw, operator: unknown, right: Raw): Raw {
  const tail = left.type === 'Assignment' ? 'right' : left.type === 'Conditional' ? 'falseExpression' : undefined;
  if (!tail) return { type: 'Assignment', start: left.start, end: right.end, operator, left, right };
  return { ...left, end: right.end, [tail]: assign(left[tail] as Raw, operator, right) };
}

function mutability(node: Raw): unknown {
  return node.stateMutability === 'constant' ? 'view' : (node.stateMutability ?? 'nonpayable');
}

function callable(node: Raw): Raw {
  return Object.assign(node, {
    name: node.name ?? '',
    parameters: node.parameters ?? [],
    returnParameters: node.returnParameters ?? [],
    modifiers: node.modifiers ?? [],
    isImplemented: node.body !== null,
  });
}

function variable(node: Raw): Raw {
  const typeName = node.typeName as Raw | null;
  const unlessConstant = node.isImmutable ? 'immutable' : node.isTransient ? 'transient' : 'mutable';
  return {
    type: 'VariableDeclaration',
    start: node.start,
    end: node.end,
    name: node.name ?? '',
    typeName: typeName?.name === 'var' ? null : typeName,
    storageLocation: node.storageLocation ?? null,
    visibility: node.visibility ?? 'default',
    mutability: node.isDeclaredConst ? 'constant' : unlessConstant,
    initialValue: node.expression ?? node.initialValue ?? null,
  };
}

function stringLiteral({ start, end }: Raw, source: TokenSource): Raw {
  const bytes = Buffer.concat(source.tokensIn({ start, end }).map(bytesOfString));
  return { type: 'StringLiteral', start, end, value: bytes.toString(), bytes };
}

function assemblyName(node: Raw, name: unknown, member: unknown = null): Raw {
  return { type: 'AssemblyIdentifier', start: node.start, end: node.end, name, member };
}

function assemblyNumber(node: Raw): Raw {
  const isWhole = /^(0x[\da-f]+|\d+)$/i.test(node.value as string);
  return isWhole ? { ...node, type: 'AssemblyNumber', value: BigInt(node.value as string) } : assemblyName(node, '');
}

const MENDS: Record<string, ((node: Raw, source: TokenSource) => Raw) | undefined> = {
  SourceUnit: (node) => reshape(node, { members: node.children }, ['children']),
  PragmaDirective: (node) => reshape(node, {}, ['value']),
  ContractDefinition(node) {
    // The parser keeps the last contract's name after it ends, and takes any function of that name for a constructor.
    for (const member of node.subNodes as Raw[]) {
      if (member.type === 'FunctionDefinition' && member.name === node.name) member.kind = 'constructor';
    }
    return reshape(node, { members: node.subNodes }, ['subNodes']);
  },
  FunctionDefinition(node) {
    const special = node.isFallback ? 'fallback' : node.isReceiveEther ? 'receive' : 'constructor';
    const kind = node.name ? 'function' : special;
    return Object.assign(callable(node), { kind, stateMutability: mutability(node) });
  },
  ModifierDefinition: callable,
  ModifierInvocation: (node, source) => ({
    ...node,
    arguments: node.arguments ?? [],
    isQualified: source.tokensIn(node)[1]?.text === '.',
  }),
  FunctionTypeName: (node) => ({ ...node, stateMutability: mutability(node) }),
  VariableDeclaration: variable,
  FileLevelConstant: variable,
  ForStatement: (node) =>
    reshape(node, { init: node.initExpression, condition: node.conditionExpression, step: node.loopExpression }, [
      'initExpression',
      'conditionExpression',
      'loopExpression',
    ]),
  TryStatement: (node) => ({ ...node, returnParameters: node.returnParameters ?? [] }),
  CatchClause: (node) => ({ ...node, parameters: node.parameters ?? [] }),
  BinaryOperation: (node) =>
    ASSIGNMENTS.has(node.operator as string) ? assign(node.left as Raw, node.operator, node.right as Raw) : node,
  NameValueExpression(node) {
    const list = node.arguments as Raw;
    return { ...node, names: list.names, arguments: list.arguments };
  },
  MemberAccess: (node, source) =>
    node.memberName === 'transient_' ? { ...node, memberName: source.tokensIn(node).at(-1)?.text } : node,
  StringLiteral: stringLiteral,
  HexLiteral: stringLiteral,
  // A bare name in assembly arrives as a call without arguments.
  AssemblyCall: (node, source) => (source.textOf(node).endsWith(')') ? node : assemblyName(node, source.textOf(node))),
  AssemblyMemberAccess: (node) => assemblyName(node, (node.expression as Raw).name, (node.memberName as Raw).name),
  AssemblyAssignment: (node) => ({
    ...node,
    names: (node.names as Raw[]).map((name) => assemblyName(name, name.name, name.member)),
  }),
  AssemblyBlock: (node) => ({
    ...node,
    operations: (node.operations as Raw[]).map((item) =>
      item.type === 'Identifier' ? assemblyName(item, item.name) : item,
    ),
  }),
  AssemblyLocalDefinition: (node) => ({ ...node, names: (node.names as Raw[]).map((name) => name.name) }),
  AssemblyFunctionDefinition(node) {
    const [parameterNames, returnNames] = [node.arguments, node.returnArguments].map((list) =>
      (list as Raw[]).map(({ name }) => name),
    );
    return reshape(node, { parameterNames, returnNames }, ['arguments', 'returnArguments']);
  },
  DecimalNumber: assemblyNumber,
  HexNumber: assemblyNumber,
};
