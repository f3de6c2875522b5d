// Released names that no built-in transform needs. They keep their arguments and results for the sake of plug-ins.
import * as storage from '../analysis/effects/effects.js';
import * as observers from '../analysis/effects/observers.js';
import * as accesses from '../analysis/effects/storage-accesses.js';
import { isAnticipated } from '../analysis/flow/anticipation.js';
import { codeBetween } from '../analysis/flow/paths.js';
import { buildGraph } from '../analysis/flow/builder.js';
import { ZERO } from '../analysis/flow/ranges/constraints.js';
import { supposing } from '../analysis/flow/ranges/evaluation.js';
import type { Requirement } from '../analysis/flow/requirements.js';
import type { Bounds } from '../analysis/semantics/constants.js';
import type { Program } from '../analysis/program/program.js';
import { branchTo, loopsAround, pathTo } from '../syntax/nesting.js';
import type { Expression, Loop, Node, VariableDeclaration } from '../syntax/nodes.js';
import { contains } from '../syntax/text.js';
import type { SourceFile } from '../syntax/source-file.js';
import { callableOf, operandsOf } from '../syntax/walk.js';
import * as copies from '../analysis/flow/copies.js';
import * as causes from '../analysis/semantics/causes.js';
import { isRefusal, type Refusal } from '../analysis/semantics/refusals.js';
import type { Type } from '../analysis/semantics/types.js';
import * as declarations from './declarations.js';
import * as effects from './effects.js';
import * as cost from './cost.js';
import * as flow from './flow.js';
import type { Compiler } from '../analysis/semantics/compilers.js';
import * as heuristics from './heuristics.js';
import * as layout from './layout.js';
import * as semantics from './semantics.js';

/**
 * A clause that says what happens and where, such as "`list.pop()` (A.sol:7) writes it".
 * @deprecated Use `Refusal`.
 */
export type Cause = string;

type Worded<Answer> = Answer extends Refusal ? string : Answer;

/** The same question, answered with the message of a refusal in place of the refusal. */
function worded<Arguments extends unknown[], Answer extends object | undefined>(
  ask: (...args: Arguments) => Answer,
): (...args: Arguments) => Worded<Answer> {
  return (...args) => {
    const answer = ask(...args);
    return (answer && isRefusal(answer) ? answer.message : answer) as Worded<Answer>;
  };
}

/** @deprecated Use `refusal`. */
export function blame(culprit: causes.Culprit, predicate: string): string {
  return causes.blame('other', culprit, predicate).message;
}

/** @deprecated Use `declarations.floorForImmutable`. */
export function floorForImmutable(
  ...args: Parameters<typeof declarations.floorForImmutable>
): { readonly floor: string } | { readonly obstacle: string; readonly cause?: 'compiler-version' } {
  const answer = declarations.floorForImmutable(...args);
  if (!isRefusal(answer)) return answer;
  const { cause, message } = answer;
  return { obstacle: message, ...(cause === 'compiler-version' && { cause }) };
}

/** @deprecated Use `effects.describeUse`. */
export const describeUse = worded(effects.describeUse);
/** @deprecated Use `effects.mayAssign`. */
export const mayAssign = worded(effects.mayAssign);
/** @deprecated Use `effects.mayChange`. */
export const mayChange = worded(effects.mayChange);
/** @deprecated Use `effects.mayNoticeFrame`. */
export const mayNoticeFrame = worded(effects.mayNoticeFrame);
/** @deprecated Use `effects.mayShowUnusedBits`. */
export const mayShowUnusedBits = worded(effects.mayShowUnusedBits);
/** @deprecated Use `effects.mayUseInDeployment`. */
export const mayUseInDeployment = worded(effects.mayUseInDeployment);
/** @deprecated Use `effects.mayWriteInDeployment`. */
export const mayWriteInDeployment = worded(effects.mayWriteInDeployment);
/** @deprecated Use `effects.mayWriteMemory`. */
export const mayWriteMemory = worded(effects.mayWriteMemory);
/** @deprecated Use `effects.mayWriteOrKeep`. */
export const mayWriteOrKeep = worded(effects.mayWriteOrKeep);
/** @deprecated Use `effects.reachOf`. */
export const reachOf = worded(effects.reachOf);

/** @deprecated Use `layout.commentOnOrder`. */
export const commentOnOrder = worded(layout.commentOnOrder);
/** @deprecated Use `layout.constructionsOf`. */
export const constructionsOf = worded(layout.constructionsOf);
/** @deprecated Use `layout.exposureOf`. */
export const exposureOf = worded(layout.exposureOf);
/** @deprecated Use `layout.signOfFixedLayout`. */
export const signOfFixedLayout = worded(layout.signOfFixedLayout);

/** @deprecated Use `declarations.callerOfGetter`. */
export const callerOfGetter = worded(declarations.callerOfGetter);
/** @deprecated Use `declarations.checksOf`. */
export const checksOf = worded(declarations.checksOf);
/** @deprecated Use `declarations.codeComparisonOf`. */
export const codeComparisonOf = worded(declarations.codeComparisonOf);
/** @deprecated Use `semantics.failingDivision`. */
export const failingDivision = worded(semantics.failingDivision);
/** @deprecated Use `declarations.mayReadValue`. */
export const mayReadValue = worded(declarations.mayReadValue);
/** @deprecated Use `declarations.misuseAsConstant`. */
export const misuseAsConstant = worded(declarations.misuseAsConstant);
/** @deprecated Use `declarations.obstacleToImmutable`. */
export const obstacleToImmutable = worded(declarations.obstacleToImmutable);

/** @deprecated */
export const opacityOf = worded(causes.opacityOf);
/** @deprecated */
export const mayChangeKey = worded(storage.mayChangeKey);
/** @deprecated */
export const mayWritePartOf = worded(storage.mayWritePartOf);
/** @deprecated */
export const mayWriteStorage = worded(storage.mayWriteStorage);
/** @deprecated */
export const mayMove = worded(accesses.mayMove);
/** @deprecated */
export const mayOutdate = worded(accesses.mayOutdate);
/** @deprecated Use `flow.mayReadOtherValue`. */
export const mayDiffer = worded(copies.mayDiffer);
/** @deprecated Use `flow.readsOfCopy`. */
export const readsOfCopy = worded(copies.readsOfCopy);
/** @deprecated */
export const mayObserve = worded(observers.mayObserve);

/** @deprecated Use `flow.boundsAt`, and `flow.guardOfSubtraction` to name the guard. */
export function proofOfAtLeast(
  ...args: Parameters<typeof flow.guardOfSubtraction>
): { readonly guard: Expression; readonly stale?: undefined } | { readonly stale: string } | undefined {
  const guard = flow.guardOfSubtraction(...args);
  return guard && (guard.stale ? { stale: guard.stale.message } : { guard: guard.condition });
}

/** @deprecated Use `flow.boundsAt`. The values that an integer variable can have when `condition` holds, within `range`. */
export function boundsUnder(
  program: Program,
  condition: Expression,
  variable: VariableDeclaration,
  range: Bounds,
): Bounds {
  const evaluation = supposing(program, [], true);
  const term = evaluation.setting.terms.of(variable);
  if (!term) return range;
  evaluation.known.relate(term, ZERO, range);
  for (const part of operandsOf(condition, '&&')) evaluation.assume(part, true);
  return evaluation.known.difference(term);
}

/** @deprecated Use `heuristics.redundantChecksIn`. */
export function idleRequirementsIn(program: Program, file: SourceFile): (Requirement & { cause: string })[] {
  return heuristics
    .redundantChecksIn(program, file)
    .map(({ reason, ...requirement }) => ({ ...requirement, cause: reason }));
}

/** @deprecated All that may run from the start of `scope` until `node`, which is inside it, is evaluated. */
export function codeBefore(program: Program, scope: Node, node: Node): Node[] {
  return codeBetween(program, scope, 'start', node).filter((code) => code.file === scope.file && contains(scope, code));
}

/** @deprecated All that may run from the start of a statement until `node`, which is in it or later in its block. */
export function codeFrom(program: Program, statement: Node, node: Node): Node[] {
  return codeBetween(program, statement, 'start', node);
}

/** @deprecated All that may run from the end of a statement until `node`, which is later in its block. */
export function codeAfter(program: Program, statement: Node, node: Node): Node[] {
  return codeBetween(program, statement, 'end', node);
}

/**
 * @deprecated The loops that must have an iteration for `scope` to evaluate `node`, if it needs no more than that.
 * Undefined if a branch or a jump may skip it.
 */
export function roundsTo(scope: Node, node: Node): Loop[] | undefined {
  // With no program to ask, every call is taken to return.
  const graph = buildGraph(callableOf(scope) ?? scope, {
    builtinOf: () => undefined,
    versionsOf: () => [],
    outcomeOf: () => ({ completes: true, halts: [] }),
  });
  const region = graph.regions.get(scope) ?? { entry: graph.entry, exit: graph.returned };
  const isInFirstTest = ({ condition }: Loop): boolean => !!condition && contains(condition, node);
  const loops = loopsAround(scope, node).filter((loop) => loop.type !== 'DoWhileStatement' && !isInFirstTest(loop));
  const isSure = isAnticipated(graph, [node], region, { isEntered: (loop) => loops.includes(loop) });
  return isSure && !pathTo(scope, node).some(branchTo) ? loops : undefined;
}

/** @deprecated Use `effects.valuesIn`. */
export const cellsIn = effects.valuesIn;
/** @deprecated Use `flow.isSafeBefore`. */
export const isSafeBefore = flow.isSafeBefore;

/** @deprecated Use `cost.reloadsOf`, which finds the code in between by itself. */
export function isReloaded(
  program: Program,
  first: Expression,
  again: Expression,
  _between: readonly Node[],
  compiler: Compiler,
): boolean {
  return cost.reloadsOf(program, again, [...new Set([first, again])], compiler)(again);
}

/** @deprecated Use `cost.verdictOnPointer`. */
export function isCheaperInPlace(
  program: Program,
  _copy: Type,
  declaration: Node,
  reads: readonly Expression[],
  compiler: Compiler,
): boolean {
  if (declaration.type !== 'VariableDeclarationStatement') return false;
  const [[variable], original] = [declaration.variables, declaration.initialValue];
  if (!variable || !original) return false;
  // It answers for texts of ordinary length, for which the `MCOPY` of later EVMs makes no difference.
  const verdictWith = cost.verdictOnPointer(program, { declaration, variable, original }, reads);
  return verdictWith({ ...compiler, evmVersion: 'shanghai' }) === 'saves';
}

/** @deprecated The namespaces have these under other names. */
export { usesIfWriteOnce as usesIfSettled } from '../analysis/declarations/write-once.js';
/** @deprecated */
export { holderOf } from '../analysis/effects/data-uses.js';
/** @deprecated */
export { isConstruction } from '../analysis/effects/effects.js';
/** @deprecated */
export { mutabilityOf } from '../analysis/effects/mutability.js';
/** @deprecated */
export { ownerOf } from '../analysis/effects/storage-accesses.js';
/** @deprecated */
export { halts } from '../analysis/flow/paths.js';
/** @deprecated */
export { storageBytesOf } from '../analysis/layout/packing.js';
/** @deprecated */
export { importsOf, shippedFiles } from '../analysis/semantics/imports.js';
/** @deprecated The namespaces have these under other names. */
export { brokenFileNaming, constructionOf, derivedContractsOf as heirsOf } from '../analysis/semantics/inheritance.js';
/** @deprecated The namespaces have these under other names. */
export { gapInDerivedContracts as gapInHeirs, implementationIn } from '../analysis/semantics/inheritance.js';
/** @deprecated The namespaces have these under other names. */
export { inheritableCodeOf, mostDerivedContractsOf as finalHeirsOf } from '../analysis/semantics/inheritance.js';
/** @deprecated The namespaces have these under other names. */
export { namesOf, shippedDerivedContractsOf as shippedHeirsOf } from '../analysis/semantics/inheritance.js';
/** @deprecated */
export { signatureOf } from '../analysis/semantics/inheritance.js';
/** @deprecated The namespaces have these under other names. */
export { tokenTextsOf as wordsOf } from '../analysis/semantics/spelling.js';
/** @deprecated */
export { removeLine } from '../rewrite/layout.js';
/** @deprecated */
export { branchTo, pathTo } from '../syntax/nesting.js';
/** @deprecated */
export { children, eagerChildren } from '../syntax/walk.js';
