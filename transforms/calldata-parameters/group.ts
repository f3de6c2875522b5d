// A variable seldom moves to calldata alone: its overrides and what its callers pass must move too, and what it is
// passed to may.
import { effects, quote, refusal, semantics, tree, within } from '../../src/toolkit.js';
import type { DataUse, Expression, FunctionDefinition, Node, Program, Refusal } from '../../src/toolkit.js';
import type { VariableDeclaration } from '../../src/toolkit.js';
import { needsNewerCompiler } from '../compiler-version.js';
import { isFlat, lackOfSupport } from './support.js';

/** Before 0.6.9 only the parameters of external functions can be in calldata. */
export function hasCalldataEverywhere(program: Program, { file }: Node): boolean {
  return semantics.versionsOf(program, file).allFrom('0.6.9');
}

export class Group {
  readonly variables = new Set<VariableDeclaration>();
  /** For a variable, the values that it is given which are in calldata already. */
  readonly copied = new Map<VariableDeclaration, Expression[]>();
  private readonly refused = new Map<VariableDeclaration, Refusal>();

  constructor(private readonly program: Program) {}

  /** Takes in a variable with all that has to follow it, or takes in nothing and says why. */
  add(variable: VariableDeclaration): Refusal | undefined {
    if (this.variables.has(variable) || this.refused.has(variable)) return this.refused.get(variable);
    const { size } = this.variables;
    this.variables.add(variable);
    const obstacle = this.obstacleTo(variable);
    if (!obstacle) return undefined;
    for (const tentative of [...this.variables].slice(size)) this.variables.delete(tentative);
    this.refused.set(variable, obstacle);
    return obstacle;
  }

  private obstacleTo(variable: VariableDeclaration): Refusal | undefined {
    const { program } = this;
    const owner = tree.callableOf(variable);
    if (owner?.type !== 'FunctionDefinition' || owner.kind !== 'function')
      return refusal('unsupported', 'it is not in a plain function');
    const type = semantics.typeOfVariable(program, variable);
    if (
      variable.storageLocation !== 'memory' ||
      semantics.typesWithin(program, type).some((part) => !part || part.kind === 'function')
    )
      return refusal('unresolved', `the type of ${quote(variable)} is not known to work in calldata`);
    const index = owner.parameters.indexOf(variable);
    if (
      !hasCalldataEverywhere(program, variable) &&
      (index < 0 || owner.visibility !== 'public' || !isFlat(program, type))
    )
      return needsNewerCompiler(`before 0.6.9 ${quote(variable)} cannot be in calldata`);
    const { isTarget, role } = program.sourceOf(variable.file);
    if (!isTarget && role !== 'support')
      return refusal('scope', `it needs an edit in ${variable.file.name}, which this run may not change`);

    const { parent } = variable;
    const value =
      parent?.type === 'VariableDeclarationStatement' && parent.variables.length === 1 && parent.initialValue;
    if (index < 0 && !value)
      return refusal('compile', `${quote(variable)} (${variable.file.cite(variable)}) is in memory`, variable);
    return (
      (index < 0 ? undefined : obstacleToSignature(program, owner)) ??
      (owner.file.tokensIn(owner).some(({ text }) => text === 'assembly')
        ? refusal('observed', `the assembly in \`${owner.name}\` may rely on where things lie in memory`)
        : undefined) ??
      firstOf(effects.dataUsesOf(program, variable), (use) => this.obstacleAt(use)) ??
      (value ? this.obstacleFrom(value, variable) : this.obstacleInFamily(owner, index))
    );
  }

  private obstacleAt(use: DataUse): Refusal | undefined {
    if (use.kind === 'writes' || use.kind === 'escapes') return effects.describeUse(use);
    const rival = use.kind === 'binds' && effects.overloadForCalldata(this.program, use.node);
    if (rival)
      return refusal(
        'compile',
        `in calldata ${quote(use.node)} would also suit the overload at ${rival.file.cite(rival)}`,
        rival,
      );
    const bug =
      use.kind === 'binds' && isLinked(use.variable) && lackOfSupport(this.program, { ...use, kind: 'encodes' });
    if (bug) return bug;
    if (use.kind === 'binds' && !this.add(use.variable)) return undefined;
    if (use.kind !== 'binds' && use.kind !== 'copies') return lackOfSupport(this.program, use);
    if (!isFlat(this.program, use.type) && !semantics.versionsOf(this.program, use.node.file).allFrom('0.8.0'))
      return needsNewerCompiler(`not every compiler can copy ${quote(use.node)} from calldata to memory`);
    // What stays in memory gets a copy, which is as good unless it is written.
    return use.kind === 'binds' ? effects.mayWriteOrKeep(this.program, use.variable) : undefined;
  }

  /** A value that a variable is given has to be in calldata, or to move there. */
  private obstacleFrom(value: Expression | undefined, variable: VariableDeclaration): Refusal | undefined {
    if (value && semantics.locationOf(semantics.typeOf(this.program, value)) === 'calldata') {
      this.copied.set(variable, [...(this.copied.get(variable) ?? []), value]);
      return undefined;
    }
    const root = value && effects.rootOf(this.program, value);
    if (root && !this.add(root)) return undefined;
    const at = value ?? variable;
    return refusal('compile', `it is given ${quote(at)} (${at.file.cite(at)}), which is not in calldata`, at);
  }

  private obstacleInFamily(owner: FunctionDefinition, index: number): Refusal | undefined {
    const { program } = this;
    if (owner.visibility === 'external') return undefined;
    const becomesExternal = !hasCalldataEverywhere(program, owner);
    const isReadOnly = becomesExternal && !semantics.versionsOf(program, owner.file).allFrom('0.5.12');
    const write = isReadOnly && firstOf(owner.parameters, (other) => effects.mayAssign(program, [owner], other));
    if (write)
      return needsNewerCompiler(`before 0.5.12 no parameter of an external function can change, and ${write.message}`);
    const parameter = owner.parameters[index] as VariableDeclaration;
    // An override may choose its own data locations only where the base is external.
    const relatives = tree
      .ofType(semantics.relativesOf(program, owner), 'FunctionDefinition')
      .filter(({ visibility }) => visibility !== 'external');
    return (
      firstOf(relatives, (relative) => {
        const other = relative.parameters[index] as VariableDeclaration;
        const obstacle = becomesExternal ? refusal('compile', 'it would have to be external') : this.add(other);
        return within(`it must match \`${relative.name}\` at ${relative.file.cite(relative)}`, obstacle);
      }) ??
      firstOf(semantics.internalReferencesTo(program, owner), (reference) => {
        const call = semantics.callOf(reference);
        const place = reference.file.cite(reference);
        if (!call && !isOnlyNamed(program, reference))
          return refusal('compile', `the function is taken as a value at ${place}`, reference);
        if (!call) {
          const isInReach = !becomesExternal || isQualified(program, reference);
          return isInReach
            ? undefined
            : refusal('compile', `it would have to be external, and is named internally at ${place}`, reference);
        }
        if (becomesExternal)
          return refusal('compile', `it would have to be external, and is called internally at ${place}`, reference);
        if (semantics.declarationOf(program, reference) !== owner)
          return refusal('unresolved', `the overload called at ${place} is not certain`, reference);
        return this.obstacleFrom(semantics.argumentsFor(call, owner.parameters, 'plain')[index], parameter);
      })
    );
  }
}

/** The arguments of a library's public function are encoded, as for any external call. */
function isLinked(parameter: VariableDeclaration): boolean {
  const { parent } = parameter;
  const isPublic = parent?.type === 'FunctionDefinition' && ['public', 'external'].includes(parent.visibility);
  return isPublic && tree.contractOf(parent)?.kind === 'library';
}

function firstOf<T, R>(items: readonly T[], judge: (item: T) => R | undefined): R | undefined {
  return items.reduce<R | undefined>((found, item) => found ?? judge(item), undefined);
}

/** `C.f.selector`, or the `C.f` of `abi.encodeCall`, which ignores data locations from 0.8.14. */
function isOnlyNamed(program: Program, { parent, file }: Node): boolean {
  if (parent?.type === 'MemberAccess') return parent.memberName === 'selector';
  const isEncoded = parent?.type === 'FunctionCall' && semantics.builtinCalledBy(program, parent) === 'abi.encodeCall';
  return isEncoded && semantics.versionsOf(program, file).allFrom('0.8.14');
}

/** `C.f` can name an external function, where `f` and `super.f` cannot. */
function isQualified(program: Program, reference: Node): boolean {
  return reference.type === 'MemberAccess' && semantics.typeOf(program, reference.expression)?.kind === 'typeName';
}

/** Why code that cannot be seen may depend on the data locations of a function's parameters. */
function obstacleToSignature(program: Program, definition: FunctionDefinition): Refusal | undefined {
  const { name, visibility, isVirtual, file } = definition;
  const contract = tree.contractOf(definition);
  if (!contract || contract.kind === 'library')
    return refusal('override', `\`${name}\` is for other code to call, with data in memory too`);
  if (visibility === 'external' || visibility === 'private') return undefined;
  const isOverriddenHere = (): boolean =>
    semantics.relativesOf(program, definition).some((relative) =>
      semantics
        .lineageOf(program, tree.contractOf(relative) ?? contract)
        .contracts.slice(1)
        .includes(contract),
    );
  if (isVirtual && !isOverriddenHere())
    return refusal('override', `\`${name}\` is virtual, and an override elsewhere would no longer match`);
  if (program.sourceOf(file).role !== 'support' && semantics.isExtendedElsewhere(program, contract))
    return refusal(
      'override',
      `${contract.name} is completed elsewhere, by code that may call \`${name}\` with data in memory`,
    );
  const hasRelatives =
    semantics.canBeOverridden(program, definition) || file.tokensIn(definition).some(({ text }) => text === 'override');
  const gap = hasRelatives
    ? semantics.gapInFamily(program, contract)
    : semantics.gapInDerivedContracts(program, contract);
  return gap === undefined ? undefined : refusal('unresolved', gap);
}
