// Whether the data of a failed call is read. It is unread only if every path from the failure ignores it, asks whether
// it is empty, or passes it on whole:
//
//     (bool ok, bytes memory data) = target.call(input);
//     if (ok) return abi.decode(data, (uint256));   // not on a path from the failure
//     if (data.length == 0) revert Failed();        // the same for a string and for a custom error
//     assembly { revert(add(data, 32), mload(data)) }
//
// The data is followed into callees, out to callers, through modifiers and through state variables.
import type { Callable, Node, TryStatement, VariableDeclaration } from '../../syntax/nodes.js';
import { callableOf, contractOf, findAll, isCallable } from '../../syntax/walk.js';
import { isEntryPoint, isInUse, namingsOf } from '../effects/callers.js';
import { lowLevelCalls, namesCalledBy, type LowLevelCall } from '../effects/low-level-calls.js';
import { contextsOf } from '../effects/trace.js';
import { halts } from '../flow/paths.js';
import type { Program } from '../program/program.js';
import { builtinCalledBy, calleeOf } from '../semantics/calls.js';
import { typeOf } from '../semantics/expression-types.js';
import { deploymentCodeOf } from '../semantics/inheritance.js';
import { callOf, referencesTo } from '../semantics/references.js';
import { Frame, Read, type Arrival, type Exit, type Surroundings } from './frame.js';
import { evaluate } from './in-expressions.js';
import { runCallable } from './in-solidity.js';
import { functionsAround } from './modifiers.js';
import { isVisible } from './residue.js';
import { BEFORE_FAILURE, CLEAN, constant, isAtMost, isClean, joined, keyOf, keyOfResidue } from './taint.js';
import { NO_RESIDUE, RETURN_DATA, tuple, WHOLE, type Residue, type Taint } from './taint.js';

/** The first place that may read the data if this call, or the one in this `try`, fails. */
export function readerOfFailure(program: Program, call: LowLevelCall | TryStatement): Node | undefined {
  const value = givesData(program, call) ? tuple([constant(false), WHOLE]) : constant(false);
  try {
    new Failure(program).follow({ node: call, value, residue: RETURN_DATA });
    return undefined;
  } catch (error) {
    if (error instanceof Read) return error.node;
    throw error;
  }
}

function givesData(program: Program, call: Node): boolean {
  return call.type === 'FunctionCall' && typeOf(program, call)?.kind !== 'bool';
}

/** One run of a callee, with given arguments and residue. */
interface Run {
  exit: Exit | undefined;
  isDone: boolean;
  isRecursive: boolean;
}

class Failure implements Surroundings {
  private readonly pending: Arrival[] = [];
  private readonly arrived = new Map<Node, Set<string>>();
  private readonly runs = new Map<Callable, Map<string, Run>>();

  constructor(readonly program: Program) {}

  follow(first: Arrival): void {
    this.add(first);
    for (const arrival of this.pending) {
      const callable = callableOf(arrival.node);
      // In the initialiser of a state variable.
      if (!callable) throw new Read(arrival.node);
      for (const owner of functionsAround(this.program, callable)) {
        for (let way = 0; ; way++) {
          const frame = new Frame(this, BEFORE_FAILURE, arrival, way);
          const exit = runCallable(frame, owner);
          if (!frame.hasArrived) break;
          if (exit) this.leave(owner, exit);
        }
      }
    }
  }

  enter(callee: Callable, given: readonly Taint[], residue: Residue): Exit | undefined {
    const seesData = !given.every(isClean) || isVisible(this.program, residue);
    const isDecided = given.some(({ kind }) => kind === 'constant');
    const unaffected = { result: CLEAN, residue };
    if (!seesData && !isDecided)
      return callee.body && halts(this.program, callee.body) && !mayReturn(callee) ? undefined : unaffected;

    const runs = this.runs.get(callee) ?? new Map<string, Run>();
    const key = `${keyOf(tuple(given))} ${keyOfResidue(residue)}`;
    const known = runs.get(key);
    if (known) {
      known.isRecursive ||= !known.isDone;
      return known.exit;
    }
    // A recursive call is taken to give nothing back, and the run has to bear that out.
    const run: Run = { exit: unaffected, isDone: false, isRecursive: false };
    this.runs.set(callee, runs.set(key, run));
    const variables = new Map(callee.parameters.map((parameter, index) => [parameter, given[index] ?? CLEAN]));
    const exit = runCallable(new Frame(this, { ...residue, hasFailed: true, variables }), callee);
    const givesBack =
      exit && (!isClean(exit.result) || keyOfResidue(joined(exit.residue, residue)) !== keyOfResidue(residue));
    if (run.isRecursive && givesBack) throw new Read(callee);
    Object.assign(run, { exit, isDone: true });
    return exit;
  }

  stored(variable: VariableDeclaration): void {
    const slot = referencesTo(this.program, variable).find(({ type }) => type === 'AssemblyIdentifier');
    if (slot) throw new Read(slot);
    this.handOn(variable, { result: WHOLE, residue: NO_RESIDUE });
  }

  /** What a function returns goes on to each of its callers. One outside the project may only be given all of it. */
  private leave(callable: Callable, exit: Exit): void {
    const { result, residue } = exit;
    if (isClean(result) && !isVisible(this.program, residue)) return;
    // What a fallback function returns is not encoded, so its caller takes the data for other values.
    const isAllowed = callable.name === '' ? isClean(result) : isAtMost(result, 'whole');
    if (isEntryPoint(callable) && !isAllowed) throw new Read(callable);
    if (callable.type === 'FunctionDefinition' && callable.kind === 'constructor') this.deployRest(callable, residue);
    else this.handOn(callable, exit);
  }

  /** The other constructors and the initialisers run in the same message call, in an order that varies by pipeline. */
  private deployRest(constructor: Callable, residue: Residue): void {
    const code = contextsOf(this.program, constructor).flatMap((contract) => deploymentCodeOf(this.program, contract));
    for (const node of new Set(code)) {
      const frame = new Frame(this, { ...BEFORE_FAILURE, ...residue, hasFailed: true });
      if (!isCallable(node)) frame.demand(node, [evaluate(frame, node)]);
      else if (node !== constructor) {
        const left = runCallable(frame, node)?.residue ?? residue;
        if (left.regions.size > residue.regions.size) throw new Read(node);
      }
    }
  }

  /** Follows what a function or a state variable gives to each place that uses it. */
  private handOn(member: Callable | VariableDeclaration, { result, residue }: Exit): void {
    const { program } = this;
    // After a message call, the result is the return data.
    const afterMessage = isClean(result) ? NO_RESIDUE : RETURN_DATA;
    const isInLibrary = contractOf(member)?.kind === 'library' && isEntryPoint(member);
    const namings = namingsOf(program, member).filter((node) => isInUse(program, node));
    const encodings = namings.filter((naming) => isForCalldata(program, naming));
    for (const naming of namings.filter((it) => !encodings.includes(it))) {
      const call = callOf(naming);
      // A function that is taken as a value may be called from anywhere.
      if (!call && isCallable(member)) throw new Read(naming);
      const isExternal = call && calleeOf(program, call).kind === 'external';
      if (isExternal && isClean(result)) continue;
      const left = isExternal ? afterMessage : isInLibrary ? joined(residue, afterMessage) : residue;
      this.add({ node: call ?? naming, value: result, residue: left });
    }
    if (isClean(result) || !isEntryPoint(member)) return;
    for (const call of lowLevelCalls(program)) {
      if (!(namesCalledBy(program, call)?.includes(member.name) ?? encodings.length > 0)) continue;
      this.add({ node: call, value: givesData(program, call) ? tuple([CLEAN, WHOLE]) : CLEAN, residue: RETURN_DATA });
    }
  }

  private add(arrival: Arrival): void {
    const key = `${keyOf(arrival.value)} ${keyOfResidue(arrival.residue)}`;
    const keys = this.arrived.get(arrival.node) ?? new Set();
    if (keys.has(key)) return;
    this.arrived.set(arrival.node, keys.add(key));
    this.pending.push(arrival);
  }
}

/** Whether a function is named in `f.selector` or in `abi.encodeCall(f, …)`. */
function isForCalldata(program: Program, naming: Node): boolean {
  const { parent } = naming;
  if (parent?.type === 'MemberAccess') return parent.memberName === 'selector';
  const isFirst = parent?.type === 'FunctionCall' && parent.arguments[0] === naming;
  return isFirst && builtinCalledBy(program, parent) === 'abi.encodeCall';
}

function mayReturn(callable: Callable): boolean {
  return callable.modifiers.length > 0 || findAll(callable, 'ReturnStatement').length > 0;
}
