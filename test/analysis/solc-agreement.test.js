// Wherever the analysis gives an answer about OpenZeppelin 4.9.6, it is the one in solc's own tree.
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { beforeAll, expect, test } from '@jest/globals';
import { typeOf } from '#src/analysis/semantics/expression-types.js';
import { lineageOf } from '#src/analysis/semantics/inheritance.js';
import { Program } from '#src/analysis/program/program.js';
import { declarationOf } from '#src/analysis/semantics/references.js';
import { prepare } from '#src/pipeline/job.js';
import { contractOf } from '#src/syntax/walk.js';
import { solcPackage } from '#src/verify/compile/index.js';
import { runSolc } from '#src/verify/compile/solc.js';
import { Sandbox } from '../sandbox.js';

const EXPRESSIONS = {
  Identifier: ['Identifier'],
  MemberAccess: ['MemberAccess'],
  IndexAccess: ['IndexAccess'],
  FunctionCall: ['FunctionCall'],
  BinaryOperation: ['BinaryOperation'],
  UnaryOperation: ['UnaryOperation'],
  Conditional: ['Conditional'],
  Assignment: ['Assignment'],
  Literal: ['NumberLiteral', 'BooleanLiteral'],
};

let program;
/** solc's nodes by id, each with its file and its range in UTF-16 units. */
const theirs = new Map();
const ours = new Map();
const keyOf = (file, type, { start, end }) => `${file.name} ${type} ${start} ${end}`;
const cite = (node) => `${node.file.cite(node)} ${node.file.textOf(node).slice(0, 50)}`;

function collect(value, file, bytes) {
  if (typeof value !== 'object' || value === null) return;
  if (value.nodeType && value.id !== undefined) {
    const [start, length] = value.src.split(':').map(Number);
    const units = (offset) => (bytes.length === file.text.length ? offset : bytes.toString('utf8', 0, offset).length);
    theirs.set(value.id, { ...value, file, start: units(start), end: units(start + length) });
  }
  for (const part of Object.values(value)) collect(part, file, bytes);
}

beforeAll(async () => {
  const { root } = new Sandbox();
  const require = createRequire(import.meta.url);
  const from = require.resolve('openzeppelin-4/package.json').replace('package.json', '');
  cpSync(from, root, { recursive: true, filter: (path) => !path.endsWith('/build') });
  program = new Program((await prepare({ cwd: root })).project);
  const sources = Object.fromEntries(program.files.map(({ name, text }) => [name, { content: text }]));
  const input = { language: 'Solidity', sources, settings: { outputSelection: { '*': { '': ['ast'] } } } };
  const output = JSON.parse(await runSolc(solcPackage('solc-0.8.19'), JSON.stringify(input)));
  for (const file of program.files) {
    collect(output.sources[file.name].ast, file, Buffer.from(file.text));
    for (const node of file.find([...Object.values(EXPRESSIONS).flat(), 'ContractDefinition'])) {
      ours.set(keyOf(file, node.type, node), node);
    }
  }
});

function pairs(nodeTypes) {
  return [...theirs.values()].flatMap((their) => {
    const our = (nodeTypes[their.nodeType] ?? []).map((type) => ours.get(keyOf(their.file, type, their))).find(Boolean);
    return our ? [[our, their]] : [];
  });
}

/** A type as solc's `typeString` spells it; undefined for those that it spells in ways of its own. */
function spell(type, isInner = false) {
  const at = isInner ? '' : ` ${type?.location}`;
  const named = ({ definition }) => [contractOf(definition)?.name, definition.name].filter(Boolean).join('.');
  const spellings = {
    bool: () => 'bool',
    integer: () => `${type.isSigned ? 'int' : 'uint'}${type.bits}`,
    address: () => (type.isPayable ? 'address payable' : 'address'),
    fixedBytes: () => `bytes${type.size}`,
    bytes: () => `bytes${at}`,
    string: () => `string${at}`,
    array: () => `${spell(type.element, true)}[${type.length ?? ''}]${at}`,
    struct: () => `struct ${named(type)}${at}`,
    enum: () => `enum ${named(type)}`,
    valueType: () => named(type),
    contract: () => `${type.definition.kind === 'library' ? 'library' : 'contract'} ${type.definition.name}`,
    mapping: () => `mapping(${spell(type.key, true)} => ${spell(type.value, true)})`,
  };
  return spellings[type?.kind]?.();
}

function simplify(typeString) {
  const outer = / (memory|storage|calldata)( ref| pointer| slice)?$/.exec(typeString);
  return typeString.replace(/ (memory|storage|calldata)( ref| pointer| slice)?/g, '') + (outer ? ` ${outer[1]}` : '');
}

test('names resolve to the declarations that solc gives', () => {
  const references = pairs({ Identifier: ['Identifier'], MemberAccess: ['MemberAccess'] }).filter(([, their]) =>
    theirs.has(their.referencedDeclaration),
  );
  const answered = references.filter(([our]) => declarationOf(program, our));
  const wrong = answered.filter(([our, their]) => {
    const [mine, solcs] = [declarationOf(program, our), theirs.get(their.referencedDeclaration)];
    return mine.file !== solcs.file || mine.start !== solcs.start;
  });
  expect(wrong.map(([our]) => cite(our))).toEqual([]);
  expect(references.length).toBeGreaterThan(5000);
  expect(answered.length / references.length).toBeGreaterThan(0.99);
});

test('expressions have the types that solc gives', () => {
  const values = pairs(EXPRESSIONS).filter(([, { typeDescriptions }]) =>
    /^(bool|u?int\d|address|bytes|string|struct|enum|contract(?! super)|mapping)/.test(typeDescriptions.typeString),
  );
  const answered = pairs(EXPRESSIONS).filter(([our]) => spell(typeOf(program, our)));
  const wrong = answered.flatMap(([our, { typeDescriptions }]) => {
    const [mine, solcs] = [spell(typeOf(program, our)), simplify(typeDescriptions.typeString)];
    return mine === solcs ? [] : `${cite(our)}: ${mine}, not ${solcs}`;
  });
  expect(wrong).toEqual([]);
  expect(values.length).toBeGreaterThan(5000);
  expect(answered.length / values.length).toBeGreaterThan(0.99);
});

test('bases are linearised as solc does', () => {
  const contracts = pairs({ ContractDefinition: ['ContractDefinition'] });
  expect(contracts.length).toBeGreaterThan(150);
  for (const [our, their] of contracts) {
    expect(lineageOf(program, our).contracts.map(({ name }) => name)).toEqual(
      their.linearizedBaseContracts.map((id) => theirs.get(id).name),
    );
  }
});
