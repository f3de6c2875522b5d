import {
  code,
  defineTransform,
  edit,
  effects,
  fix,
  isRefusal,
  quote,
  refusal,
  semantics,
  skip,
  tree,
  within,
} from '../src/toolkit.js';
import type { Callable, ContractDefinition, FunctionCall, FunctionDefinition, MemberAccess } from '../src/toolkit.js';
import type { Node, Program, Refusal, Type, VariableDeclaration } from '../src/toolkit.js';
import { lackOfGainAt } from './internal-call/gain.js';
import { allocationsIn, repeaterOf } from './internal-call/memory.js';
import { madePublic, obstacleToVisibility } from './internal-call/visibility.js';

interface SelfCall {
  readonly call: FunctionCall;
  readonly access: MemberAccess;
  readonly caller: Callable;
  readonly contract: ContractDefinition;
}

// Behind a proxy that can change its code, `this` may be other code than that which is running.
const UPGRADE_FUNCTIONS = ['upgradeTo', 'upgradeToAndCall', 'proxiableUUID', 'diamondCut'];

export default defineTransform({
  id: 'internal-call',
  effect: 'none',
  summary: 'Call `f()` in place of `this.f()`, and read a variable in place of calling its getter.',
  description: `
    \`this.f()\` is a message call from a contract to itself, with its arguments encoded and decoded on the way. A direct
    call is a jump. An \`external\` function becomes \`public\` for it.

    The call becomes direct only where nothing can tell. The callee and each override must not read \`msg\`, write or
    return memory that it would now share, or use assembly beyond arithmetic, storage, the block's values and scratch
    memory; before 0.8.0 it must not be able to fail on an invalid instruction. A narrow result must not reach assembly,
    since only the ABI cleans its unused bits. An argument in calldata may hold only bytes or whole words, since
    encoding any other for the call also validates it. A constant must not become a zero divisor, or part of a formula
    in a division.

    Memory is freed only when a message call ends, and each word costs more than the last. So beside its arguments and
    its result the callee may allocate only a few words, unless the caller allocates none, and nothing where a loop
    repeats the call. Via IR, a function that has no direct caller is inlined into the dispatcher. It gets none if it
    has a loop or takes a reference type, since calls from outside would get dearer.

    It leaves \`try\`, call options, recursion, calls that deployment may run, and a getter of an array (which fails with
    other revert data). It also leaves a contract that upgrades itself, is a facet of a diamond, or may be the target of
    some \`delegatecall\` in the project, since \`this\` may then be other code. Turn it off for a contract that only
    code elsewhere runs through \`delegatecall\`, and that uses \`this\` to reach its host.`,

  *run(file, program) {
    for (const call of file.find('FunctionCall', ['this .'])) {
      const [access, caller, contract] = [
        semantics.calledExpression(call),
        tree.callableOf(call),
        tree.contractOf(call),
      ];
      if (!effects.isOnThis(access) || !caller || !contract || semantics.calleeOf(program, call).kind !== 'external')
        continue;
      const site = { call, access, caller, contract };
      const [target] = tree.ofType(
        [semantics.declarationOf(program, access) ?? null],
        'FunctionDefinition',
        'VariableDeclaration',
      );
      const obstacle = target && obstacleTo(program, site, target);
      if (!target) yield skip(call, refusal('unresolved', 'which overload it calls is not certain'));
      else if (obstacle) yield skip(call, obstacle);
      else if (target.type === 'VariableDeclaration') {
        const read = [target.name, call.arguments.map((key) => code`[${key}]`)];
        yield fix(call, `read \`${target.name}\` directly`, edit.replace(call, read));
      } else {
        const prefix = edit.remove({ file, start: access.start, end: access.end - target.name.length });
        // No other fix may move a parameter to calldata while this one starts to pass it memory.
        const takesMemory = target.parameters.some(({ storageLocation }) => storageLocation === 'memory');
        const claims = takesMemory ? [target, ...semantics.relativesOf(program, target)] : [];
        const noGain = lackOfGainAt(program, call, contract, target);
        yield fix(call, `call \`${target.name}\` directly`, [prefix, ...madePublic(target)], { claims, noGain });
      }
    }
  },
});

function obstacleTo(
  program: Program,
  site: SelfCall,
  target: FunctionDefinition | VariableDeclaration,
): Refusal | undefined {
  const { call, access, caller, contract } = site;
  if (call.parent?.type === 'TryStatement') return refusal('compile', '`try` needs an external call');
  if (call.expression !== access) return refusal('unsupported', 'it has call options');
  const family = semantics.familyOf(program, contract);
  const functions = family.flatMap(({ members }) => tree.ofType(members, 'FunctionDefinition'));
  if (
    functions.some(({ name }) => UPGRADE_FUNCTIONS.includes(name)) ||
    family.some(({ name }) => name.endsWith('Facet'))
  )
    return refusal('observed', 'behind a proxy that changes its code, `this` may be other code');
  const host = effects.delegatorTo(program, contract);
  if (host)
    return refusal(
      'observed',
      `\`${host.name}\` (${host.file.cite(host)}) may run it by \`delegatecall\`, where \`this\` is other code`,
    );
  if (effects.mayRunAtDeployment(program, caller))
    return refusal('observed', 'deployment may run it, when a call to `this` fails');
  const arity = call.arguments.length;
  const rival = semantics
    .lookup(program, target.name, call)
    .find((other) => other !== target && (other.type !== 'FunctionDefinition' || other.parameters.length === arity));
  if (rival) return refusal('name', `here \`${target.name}\` may mean what is declared at ${rival.file.cite(rival)}`);
  const isPure =
    target.type === 'FunctionDefinition' ? target.stateMutability === 'pure' : target.mutability !== 'mutable';
  if (isPure && !effects.touchesState(program, caller) && (caller.type === 'ModifierDefinition' || !caller.isVirtual))
    return refusal(
      'compile',
      `\`${caller.name}\` may no longer read state, and solc would warn that it can be \`pure\``,
    );

  const obstacle =
    target.type === 'FunctionDefinition'
      ? (obstacleToVisibility(program, target) ?? obstacleToCall(program, site, target))
      : obstacleToRead(program, call, target);
  if (obstacle) return obstacle;
  const isStored = target.type === 'VariableDeclaration' && target.mutability === 'mutable';
  if (!isStored && effects.mayShowUnusedBits(program, call))
    return refusal('observed', 'assembly may see the unused bits of its result, which only an external call cleans');
  const reader = effects.readerOfReturnData(program, caller);
  return reader && semantics.blame('observed', { node: reader, via: reader }, 'may read what it returns');
}

function obstacleToRead(program: Program, call: FunctionCall, variable: VariableDeclaration): Refusal | undefined {
  let type = semantics.typeOfVariable(program, variable);
  while (type?.kind === 'mapping') type = type.value;
  if (type?.kind === 'array')
    return refusal('observed', 'out of bounds, a getter fails with other revert data than an index');
  if (call.names.length > 0 || tree.isValueUnused(call))
    return refusal('unsupported', 'the call has no plain read to stand for it');
  // An index hashes its key at once, where a call first evaluates all of its arguments.
  const text = call.arguments.find(
    (key, index) =>
      !key.type.endsWith('Literal') &&
      !semantics.isValueType(semantics.typeOf(program, key)) &&
      !call.arguments.slice(index + 1).every((later) => effects.changesNothing(program, later)),
  );
  if (text) return refusal('order', `another argument may change ${quote(text)} before it is copied`);
  const { parent } = call;
  // A getter gives a copy of a string, which these two places make anyway.
  const isCopied = parent?.type === 'ReturnStatement' || parent?.type === 'VariableDeclarationStatement';
  const isText =
    (type?.kind === 'string' || type?.kind === 'bytes') && semantics.versionsOf(program, call.file).allFrom('0.5.0');
  if (!semantics.isValueType(type) && !(isText && isCopied))
    return refusal('observed', 'the getter gives a copy, where the variable is in storage');
  if (
    variable.mutability === 'constant' &&
    variable.initialValue &&
    !effects.isHarmless(program, variable.initialValue)
  )
    return refusal('overflow', 'its expression may overflow, which depends on where it is evaluated');
  const division = variable.mutability === 'constant' ? riskyDivisionAround(program, call, variable) : undefined;
  if (division)
    return refusal(
      'compile',
      `the compiler would work out ${quote(division)}, and may refuse a zero divisor or an overflow`,
    );
  const twin = semantics
    .relativesOf(program, variable)
    .find((other) => other.type === 'VariableDeclaration' || other.isImplemented);
  const canBeReplaced = !semantics.versionsOf(program, variable.file).allFrom('0.6.0');
  return twin && canBeReplaced
    ? refusal('override', `the getter may be the one at ${twin.file.cite(twin)}`, twin)
    : undefined;
}

/** The compiler evaluates constants in a division, even one that never runs. Alone on its side, one is safe unless it is zero. */
function riskyDivisionAround(
  program: Program,
  call: FunctionCall,
  { initialValue }: VariableDeclaration,
): Node | undefined {
  const isNonZero = Boolean(initialValue && semantics.integerValue(program, initialValue));
  return tree.ancestors(call).find((node) => {
    const [divisor, dividend] = semantics.divisionAt(program, node).map(tree.unwrap);
    const sides = [divisor ?? [], dividend ?? []]
      .flat()
      .filter((side) => tree.findAll(side, 'FunctionCall').includes(call));
    const other = divisor === call ? dividend : divisor;
    if (sides.length === 0) return false;
    const isPlain = sides.includes(call) && !other?.type.endsWith('Operation');
    return !isPlain || (divisor === call ? !isNonZero : divisor && semantics.integerValue(program, divisor) === 0n);
  });
}

function obstacleToCall(program: Program, site: SelfCall, target: FunctionDefinition): Refusal | undefined {
  const reach = effects.reachOf(program, site.contract, target);
  if (isRefusal(reach)) return reach;
  if (effects.mayComeBackTo(program, site.contract, reach, site.caller))
    return refusal('stack', 'it may recurse, and the stack of one frame would run out sooner');
  const isStatic =
    ['view', 'pure'].includes(target.stateMutability) && semantics.versionsOf(program, target.file).anyFrom('0.5.0');
  const obstacle = effects.mayNoticeFrame(program, reach, isStatic) ?? obstacleInData(program, site.call, target);
  const [allocation] = obstacle ? [] : allocationsIn(program, reach.callables);
  const repeater = allocation && repeaterOf(program, site.call, site.contract);
  if (!allocation || !repeater) return obstacle;
  // That is more than a loss: a call that had enough gas may run out.
  const place = `${quote(allocation)} (${allocation.file.cite(allocation)})`;
  const message = `the memory for ${place} would pile up, since ${repeater.file.cite(repeater)} repeats the call`;
  return refusal('observed', message, allocation);
}

/** An external call copies its arguments and its results. */
function obstacleInData(program: Program, call: FunctionCall, target: FunctionDefinition): Refusal | undefined {
  const results = target.returnParameters
    .map((result) => semantics.typeOfVariable(program, result))
    .filter((type) => !semantics.isValueType(type));
  const [result, ...more] = results;
  if (
    results.length > 0 &&
    (more.length > 0 ||
      semantics.locationOf(result) !== 'memory' ||
      !semantics.partsOfType(program, result).every(semantics.isValueType))
  )
    return refusal('observed', 'what it returns may share data, of which an external call makes copies');
  const mayBeEmpty = semantics.isDynamicArray(result) || result?.kind === 'string';
  const rawWrite =
    mayBeEmpty &&
    [...effects.trace(program, [tree.callableOf(call) ?? call])].find(({ kind }) => kind === 'writes-raw-memory');
  if (rawWrite)
    return semantics.blame(
      'observed',
      rawWrite,
      'writes memory from assembly, and the call may return the empty value that all share',
    );
  const given = semantics.argumentsFor(call, target.parameters, 'plain');
  for (const [index, parameter] of target.parameters.entries()) {
    const [type, argument] = [semantics.typeOfVariable(program, parameter), given[index]];
    if (semantics.isValueType(type)) continue;
    const from = argument && semantics.typeOf(program, argument);
    if (!type || !from) return refusal('unresolved', `the type of ${quote(argument ?? parameter)} is not known`);
    if (semantics.locationOf(type) === 'calldata' && semantics.locationOf(from) !== 'calldata')
      return refusal('compile', `${quote(argument)} is not in calldata`);
    if (semantics.locationOf(from) === 'calldata' && !isValidatedOnEntry(program, from))
      return refusal('observed', `${quote(argument)} may be malformed, which only encoding it for the call checks`);
    if (!call.arguments.every((other) => effects.changesNothing(program, other)))
      return refusal('order', `another argument may change ${quote(argument)} before it is copied`);
    const write = semantics.locationOf(from) === 'memory' ? effects.mayWriteOrKeep(program, parameter) : undefined;
    if (write) return within(`${quote(argument)} would be shared, not copied`, write);
  }
  return undefined;
}

/** Calldata is checked as it is read: a bad `address` in an array, or a bad offset, reverts only if something gets there. */
function isValidatedOnEntry(program: Program, type: Type): boolean {
  return semantics
    .typesWithin(program, type)
    .slice(1)
    .every(
      (part) =>
        semantics.fillsWord(part) ||
        part?.kind === 'struct' ||
        (part?.kind === 'array' && !semantics.isDynamicArray(part)),
    );
}
