// Signs that something other than a contract's own compiled code depends on its storage: a proxy, a clone, a tool.
// Source cannot show how a contract will be deployed, so names and comments count here too.
import { relativePath } from '../../project/disk.js';
import { upgradesManifestOf } from '../../project/upgrades.js';
import type { ContractDefinition, Node } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { contains } from '../../syntax/text.js';
import type { Token } from '../../syntax/tokens.js';
import { quote } from '../semantics/causes.js';
import { refusal, type Refusal } from '../semantics/refusals.js';
import { filesContaining, filesWith, scriptsOf, workingFolder } from '../program/facts.js';
import {
  familyOf,
  gapInFamily,
  derivedContractsOf,
  lineageOf,
  shippedDerivedContractsOf,
} from '../semantics/inheritance.js';
import { storedVariablesOf } from './packing.js';
import { memoized, oncePerProgram, type Program } from '../program/program.js';
import { visibilityOf } from '../semantics/scopes.js';
import { slotNumberIn, strayPointerIn } from './slot-numbers.js';
import { codeOf, identifiersIn } from '../semantics/identifiers.js';

const PROXIED_NAME = /Upgrade?able|Initiali[sz]able|(Proxy|Clone|Facet|Implementation|Impl|StorageV\d+)$/;
const INITIALIZER = /^_*(re)?init(iali[sz]er?)?(V?\d+|_.*)?$|^(setup|setUp|onlyInitializing)$|^__\w+_init$/i;
const GAP = /^_+(gaps?|reserved)(?![a-z])|^(gaps?|spacer|padding|placeholder)[_\d]*$|deprecated|^_*(spacer|unused)/i;
const LAYOUT_COMMENT =
  /@custom:(oz-upgrades(?!-unsafe-allow (?!.*constructor))|oz-re|storage-location)|storage[- ]layout/i;
const DELEGATES = ['delegatecall', 'callcode'];
const PROXY_WORD = /^(\w*(Proxy|Beacon|Clones?)|(delegatecall|callcode)|\w+DelegateCall|_*clone(\d*|[A-Z]\w*))$/;
const CLONE_CODE = /363d3d373d3d3d363d|3d3d3d3d363d3d37/i;
const SLOT_CHEATCODE = /^(store|load|etch)$/;
const SCRIPT_WORD =
  /\b((deploy|upgrade|[A-Z]\w*)(Proxy|Beacon)|prepareUpgrade|\w*[gs]etStorage(At)?|\w*setCode|proxy(?=\s*:))\b/;

/** Why the state variables of a contract have to stay where they are, if there is any sign that they do. */
export const signOfFixedLayout = memoized((program, contract: ContractDefinition): Refusal | undefined => {
  const derivedContracts = shippedDerivedContractsOf(program, contract);
  const first = <T>(items: readonly T[], find: (program: Program, item: T) => string | undefined): string | undefined =>
    items.reduce<string | undefined>((found, item) => found ?? find(program, item), undefined);
  const sign =
    manifestFor(program, contract) ??
    first(
      [...new Set(derivedContracts.flatMap((derived) => lineageOf(program, derived).contracts))],
      signInDeclarations,
    ) ??
    first(derivedContractsOf(program, contract), signOutside) ??
    first(derivedContracts, signInCode) ??
    mirrorOf(program, contract);
  if (sign) return refusal('layout', `its storage may be that of a proxy or clone, or have a fixed layout: ${sign}`);
  const gap = gapInFamily(program, contract);
  return gap ? refusal('unresolved', `part of its storage is out of sight: ${gap}`) : undefined;
});

function manifestFor(program: Program, { file }: Node): string | undefined {
  const manifest = upgradesManifestOf(program.sourceOf(file).build);
  return manifest && `the project keeps ${relativePath(workingFolder(program), manifest)}`;
}

const signInDeclarations = memoized((program, contract: ContractDefinition): string | undefined => {
  const { file, name, kind } = contract;
  if (kind === 'interface') return undefined;
  if (PROXIED_NAME.test(name)) return `the name of ${name} (${file.cite(contract)})`;
  if (contract.storageLayout) return `\`layout at\` (${file.cite(contract)})`;
  // A library may be annotated, or keep an old variable, for the sake of its upgradeable edition alone.
  const isBorrowed = program.sourceOf(file).role === 'dependency';
  const gap = storedVariablesOf(contract).find(
    (variable) => GAP.test(variable.name) && (!isBorrowed || variable.typeName?.type === 'ArrayTypeName'),
  );
  if (gap) return `\`${gap.name}\` (${file.cite(gap)}) holds a place`;
  const initializer = contract.members.find(
    (member) =>
      (member.type === 'ModifierDefinition' || member.type === 'FunctionDefinition') &&
      INITIALIZER.test(member.name) &&
      (['public', 'external'].includes(visibilityOf(member)) || member.name.startsWith('__')),
  );
  if (initializer) return `the initializer at ${file.cite(initializer)}`;
  const comments = isBorrowed ? [] : [...file.commentsBefore(contract), ...file.commentsIn(contract)];
  const comment = comments.find(({ text }) => LAYOUT_COMMENT.test(text));
  return comment && `the comment at ${file.cite(comment)}`;
});

const signInCode = memoized((program, contract: ContractDefinition): string | undefined => {
  for (const node of codeOf(program, contract)) {
    const word = DELEGATES.find((name) => identifiersIn(node).has(name));
    if (word) return `\`${word}\` in the function at ${node.file.cite(node)}`;
  }
  const slot = slotNumberIn(program, contract);
  if (slot) return `${quote(slot)} (${slot.file.cite(slot)}) picks a slot for assembly`;
  const stray = strayPointerIn(program, contract);
  return stray && `\`${stray.name}\` (${stray.file.cite(stray)}) has no value, so before 0.5.0 it points at slot 0`;
});

/** Where a file makes a proxy or a clone, or reads and writes another contract's slots. */
const handlingIn = memoized((program, file: SourceFile): Token | undefined => {
  const { tokens } = file;
  const isTest = program.sourceOf(file).role === 'support';
  const found = tokens.filter(({ kind, text }, index) => {
    if (kind !== 'word') return CLONE_CODE.test(text);
    const isCheatcode = text === 'stdstore' || (SLOT_CHEATCODE.test(text) && tokens[index - 1]?.text === '.');
    return PROXY_WORD.test(text) || (isTest && isCheatcode);
  });
  // A flattened file holds many library functions that nothing calls.
  const libraries = found.length > 0 ? file.contracts.filter(({ kind }) => kind === 'library') : [];
  return found.find((token) => !libraries.some((library) => contains(library, token))) ?? found.find(isCloning);
});

function isCloning({ text }: Token): boolean {
  return /clone/i.test(text);
}

function ownAmong(program: Program, files: readonly SourceFile[]): SourceFile[] {
  return files.filter((file) => program.sourceOf(file).role !== 'dependency' || program.sourceOf(file).isTarget);
}

const handlingScripts = oncePerProgram((program) =>
  scriptsOf(program).flatMap((script) => {
    const file = program.textOf(script);
    const match = file && SCRIPT_WORD.exec(file.text);
    if (!match) return [];
    const cite = file.cite({ start: match.index, end: match.index });
    return { words: new Set(file.text.split(/[^\w$]+|__factory/)), use: `\`${match[0]}\` (${cite})` };
  }),
);

const signOutside = memoized((program, { name }: ContractDefinition): string | undefined => {
  for (const file of ownAmong(program, filesContaining(program, name))) {
    // Foundry's deployment cheatcodes name a contract by its file.
    const isNamed = file.mentions(name) || file.mentions(`I${name}`) || file.text.includes(`"${name}.sol`);
    const token = isNamed ? handlingIn(program, file) : undefined;
    if (token) return `\`${token.text.slice(0, 32)}\` (${file.cite(token)}) may be meant for ${name}`;
  }
  const script = handlingScripts(program).find(({ words }) => words.has(name));
  return script && `${script.use} may be meant for ${name}`;
});

const delegators = oncePerProgram((program) =>
  ownAmong(program, filesWith(program, DELEGATES))
    .flatMap((file) => file.contracts)
    .filter((contract) => DELEGATES.some((word) => identifiersIn(contract).has(word))),
);

/** A proxy that keeps its own variables in plain slots needs an implementation that starts with the same ones. */
function mirrorOf(program: Program, contract: ContractDefinition): string | undefined {
  const firstName = (deployed: ContractDefinition): string | undefined =>
    lineageOf(program, deployed).contracts.toReversed().flatMap(storedVariablesOf)[0]?.name.replace(/^_+/, '');
  const names = derivedContractsOf(program, contract).map(firstName);
  const family = familyOf(program, contract);
  const proxy = delegators(program).find(
    (other) => !family.includes(other) && firstName(other) !== undefined && names.includes(firstName(other)),
  );
  return proxy && `${proxy.name} (${proxy.file.cite(proxy)}) delegates, and starts with the same variable`;
}

const ORDER_COMMENT = /\bslots?\b|\b(re-?order|re-?arrange)|\border (matters|of)|@custom:storage-location/i;

/** A comment among some declarations that a new order would ignore, or make untrue. */
export function commentOnOrder(declarations: readonly Node[]): Refusal | undefined {
  for (const node of declarations) {
    const { file } = node;
    const comments = [
      ...file.commentsBefore(node),
      ...file.commentsIn({ start: node.start, end: file.lineEnd(node.end) }),
    ];
    const comment = comments.find(({ text }) => ORDER_COMMENT.test(text));
    if (comment) return refusal('comment', `the comment at ${file.cite(comment)} is about slots or their order`);
  }
  return undefined;
}
