// Whether the data of a failed call is read. It is unread only if every path from the failure ignores it, asks whether
// it is empty, or passes it on whole:
//
//     (bool ok, bytes memory data) = target.call(input);
//     if (ok) return abi.decode(data, (uint256));   // not on a path from the failure
//     if (data.length == 0) revert Failed();        // the same for a string and for a custom error
//     assembly { revert(add(data, 32), mload(data)) }
//
// The data is followed into callees, out to callers, and through state variables.
import type { Callable, Node, TryStatement, VariableDeclaration } from '../../syntax/nodes.js';
import { callableOf, findAll } from '../../syntax/walk.js';
import { isEntryPoint, isInUse, namingsOf, relevantAmong } from '../effects/callers.js';
import { builtinCalledBy, calleeOf } from '../semantics/calls.js';
import { typeOf } from '../semantics/expression-types.js';
import { filesWith } from '../program/facts.js';
import { halts } from '../flow/paths.js';
import { kindOfCall, type LowLevelCall } from '../effects/low-level-calls.js';
import { oncePerProgram, type Program } from '../program/program.js';
import { callOf } from '../semantics/references.js';
import { callablesWith } from '../semantics/spelling.js';
import { Frame, Read, type Arrival, type Exit, type Surroundings } from './frame.js';
import { runCallable } from './in-solidity.js';
import { BEFORE_FAILURE, CLEAN, constant, isAtMost, isClean, keyOf, tuple, WHOLE, type Taint } from './taint.js';

/** The first place that may read the data if this call, or the one in this `try`, fails. */
export function readerOfFailure(program: Program, call: LowLevelCall | TryStatement): Node | undefined {
  const givesData = call.type === 'FunctionCall' && typeOf(program, call)?.kind !== 'bool';
  const value = givesData ? tuple([constant(false), WHOLE]) : constant(false);
  try {
    new Failure(program).follow({ node: call, value, hasReturnData: true });
    return undefined;
  } catch (error) {
    if (error instanceof Read) return error.node;
    throw error;
  }
}

const RETURN_DATA = ['returndatasize', 'returndatacopy'];

/** Whether some function looks at the return data of a call that it has not made itself. */
const sharesReturnData = oncePerProgram((program) =>
  relevantAmong(program, filesWith(program, RETURN_DATA))
    .flatMap((file) => callablesWith(file, RETURN_DATA))
    .some((callable) => {
      const nodes = findAll(callable, 'AssemblyCall', 'AssemblyIdentifier', 'FunctionCall', 'TryStatement');
      const look = nodes.find((node) => RETURN_DATA.includes(node.file.tokenAfter(node.start)?.text ?? ''));
      // Arguments are evaluated from right to left, so a call anywhere in the same statement may come first.
      let statement: Node | undefined = look;
      while (statement?.parent?.type === 'AssemblyCall') statement = statement.parent;
      const isCall = (node: Node): boolean => node.type === 'TryStatement' || kindOfCall(program, node) !== '';
      return !nodes.some((node) => isCall(node) && node.start < (statement?.end ?? 0)) && isInUse(program, callable);
    }),
);

class Failure implements Surroundings {
  private readonly pending: Arrival[] = [];
  private readonly arrived = new Map<Node, Set<string>>();
  private readonly exits = new Map<Callable, Map<string, Exit | undefined | 'running'>>();

  constructor(readonly program: Program) {}

  follow(first: Arrival): void {
    this.add(first);
    for (const arrival of this.pending) {
      const callable = callableOf(arrival.node);
      // In the initialiser of a state variable.
      if (!callable) throw new Read(arrival.node);
      const exit = runCallable(new Frame(this, BEFORE_FAILURE, arrival), callable);
      if (exit) this.leave(callable, exit);
    }
  }

  enter(callee: Callable, given: readonly Taint[], hasReturnData: boolean): Exit | undefined {
    const seesData = !given.every(isClean) || (hasReturnData && sharesReturnData(this.program));
    const isDecided = given.some(({ kind }) => kind === 'constant');
    const unaffected = { result: CLEAN, hasReturnData };
    if (!seesData && !isDecided)
      return callee.body && halts(this.program, callee.body) && !mayReturn(callee) ? undefined : unaffected;

    const exits = this.exits.get(callee) ?? new Map<string, Exit | undefined | 'running'>();
    this.exits.set(callee, exits);
    const key = `${keyOf(tuple(given))} ${String(hasReturnData)}`;
    if (!exits.has(key)) {
      exits.set(key, 'running');
      const variables = new Map(callee.parameters.map((parameter, index) => [parameter, given[index] ?? CLEAN]));
      const frame = new Frame(this, { ...BEFORE_FAILURE, hasFailed: true, hasReturnData, variables });
      exits.set(key, runCallable(frame, callee));
    }
    const exit = exits.get(key);
    if (exit === 'running' && !given.every(isClean)) throw new Read(callee);
    return exit === 'running' ? unaffected : exit;
  }

  stored(variable: VariableDeclaration): void {
    for (const naming of namingsOf(this.program, variable)) {
      this.add({ node: callOf(naming) ?? naming, value: WHOLE, hasReturnData: false });
    }
  }

  /** What a function returns goes on to each of its callers. One outside the project may only be given all of it. */
  private leave(callable: Callable, { result, hasReturnData }: Exit): void {
    const isVisible = hasReturnData && sharesReturnData(this.program);
    if (isClean(result) && !isVisible) return;
    if (isEntryPoint(callable) && !isAtMost(result, 'whole')) throw new Read(callable);
    for (const naming of namingsOf(this.program, callable).filter((node) => isInUse(this.program, node))) {
      const call = callOf(naming);
      const isSelector = naming.parent?.type === 'MemberAccess' && naming.parent.memberName === 'selector';
      const isEncoded =
        naming.parent?.type === 'FunctionCall' && builtinCalledBy(this.program, naming.parent) === 'abi.encodeCall';
      const isExternal = call && calleeOf(this.program, call).kind === 'external';
      if (call) this.add({ node: call, value: result, hasReturnData: isVisible && !isExternal });
      else if (!isSelector && !isEncoded && !isClean(result)) throw new Read(naming);
    }
  }

  private add(arrival: Arrival): void {
    const key = `${keyOf(arrival.value)} ${String(arrival.hasReturnData)}`;
    const keys = this.arrived.get(arrival.node) ?? new Set();
    if (keys.has(key)) return;
    this.arrived.set(arrival.node, keys.add(key));
    this.pending.push(arrival);
  }
}

function mayReturn(callable: Callable): boolean {
  return callable.modifiers.length > 0 || findAll(callable, 'ReturnStatement').length > 0;
}
