import {
  declarations,
  defineTransform,
  edit,
  effects,
  fix,
  isRefusal,
  layout,
  refusal,
  semantics,
  skip,
} from '../src/toolkit.js';
import type { ContractDefinition, Edit, FunctionDefinition, Program, Refusal, Uses } from '../src/toolkit.js';
import type { VariableDeclaration } from '../src/toolkit.js';

export default defineTransform({
  id: 'immutable-state',
  effect: 'storage-layout',
  summary: 'Make a state variable `immutable` or `constant` if only deployment sets it.',
  description: `
    A value that lives in the code saves a storage read at each use and a storage write at deployment. A variable that
    only its constructor sets becomes \`immutable\`. One that nothing writes, with a constant initial value, becomes
    \`constant\`, and a \`view\` function that then reads no state becomes \`pure\`, as the compiler would ask.

    The variables after it move up, so a contract that is already deployed cannot take this as an upgrade, and a clone
    would see the original's value. It leaves any contract with a [sign of a fixed layout](../storage-layout.md).

    It also leaves a variable that the pragma's oldest compiler would refuse as an immutable, one that deployment reads
    before its initialiser, one that a derived contract outside the project may have to set, and one whose removal would
    part two variables that share a slot and are used together.`,
  lintRules: ['could-be-immutable', 'could-be-constant'],

  *run(file, program) {
    for (const contract of file.contracts) {
      let kept = layout.storedVariablesOf(contract);
      for (const variable of kept) {
        const type = semantics.typeOfVariable(program, variable);
        const { initialValue: value, name } = variable;
        const isText = (type?.kind === 'string' || type?.kind === 'bytes') && value?.type === 'StringLiteral';
        const uses =
          semantics.isValueType(type) || isText ? declarations.usesIfWriteOnce(program, variable) : undefined;
        if (!uses || (uses.writes.length === 0 ? !value : isText)) continue;

        const change = obstacleTo(program, contract, variable, uses) ?? changeOf(program, variable, uses);
        if (isRefusal(change)) {
          yield skip(variable, change);
          continue;
        }
        const { keyword, edits } = change;
        const isPure = keyword === 'constant' || effects.isNumber(program, value);
        const { functions = [], doubtful, waiting = [] } = isPure ? effects.turningPure(program, variable) : {};
        if (doubtful) {
          yield skip(
            variable,
            refusal(
              'compile',
              `the compiler may then ask for ${doubtful.file.cite(doubtful)} to be \`pure\``,
              doubtful,
            ),
          );
          continue;
        }
        const rest = kept.filter((other) => other !== variable);
        const noGain = layout.costOfLayout(program, contract, rest);
        if (!noGain) kept = rest;
        const message = `\`${name}\` never changes after deployment, so it can be ${keyword}`;
        const all = [withKeyword(variable, keyword), ...edits, ...functions.flatMap(madePure)];
        yield fix(variable, message, all, { noGain, claims: [variable, ...waiting] });
      }
    }
  },
});

function obstacleTo(
  program: Program,
  contract: ContractDefinition,
  { visibility }: VariableDeclaration,
  { reads }: Uses,
): Refusal | undefined {
  if (visibility !== 'public' && reads.length === 0)
    return refusal('layout', 'nothing reads it, so it may be there to hold a slot');
  if (
    visibility !== 'private' &&
    semantics.shippedDerivedContractsOf(program, contract).every(({ kind }) => kind === 'abstract')
  ) {
    return refusal('override', `${contract.name} is abstract, and a derived contract outside the project may set it`);
  }
  return layout.signOfFixedLayout(program, contract);
}

function changeOf(
  program: Program,
  variable: VariableDeclaration,
  uses: Uses,
): { keyword: 'constant' | 'immutable'; edits: Edit[] } | Refusal {
  const { file, initialValue: value } = variable;
  const isConstant = value && uses.writes.length === 0 && declarations.cannotRevert(program, value);
  const constant =
    isConstant &&
    (declarations.misuseAsConstant(program, variable, uses) ?? { keyword: 'constant' as const, edits: [] });
  // A constant's expression is worked out at each use, so one that takes work is better off as an immutable.
  const isCheap = isConstant && (declarations.workIn(program, value) ?? 'hashes-literal') === 'hashes-literal';
  const isBest = isCheap && constant && !isRefusal(constant);
  if (constant && (isBest || !semantics.isValueType(semantics.typeOfVariable(program, variable)))) return constant;

  // Reading an immutable that is declared with a number is pure by its plain name, and not as `Contract.name`.
  const qualified = effects.isNumber(program, value) && uses.reads.find(({ type }) => type === 'MemberAccess');
  if (qualified)
    return (
      constant ||
      refusal(
        'compile',
        `${qualified.file.cite(qualified)} reads it by a qualified name, which is never \`pure\``,
        qualified,
      )
    );

  const need = declarations.floorForImmutable(program, variable, uses);
  if (isRefusal(need)) return constant || need;
  const access = semantics.availability(program, file, need.floor);
  const obstacle = access.isAvailable
    ? (declarations.obstacleToImmutable(program, variable) ??
      declarations.codeComparisonOf(program, variable.parent as ContractDefinition))
    : access.refusal;
  return obstacle ? constant || obstacle : { keyword: 'immutable', edits: edit.raisePragma(program, file, need.floor) };
}

/** The keyword goes after the visibility, as the style guide orders them. */
function withKeyword({ file, typeName, end, start, visibility }: VariableDeclaration, keyword: string): Edit {
  const typeEnd = typeName?.end ?? start;
  const after = file.tokensIn({ start: typeEnd, end }).find(({ text }) => text === visibility);
  return edit.insert(file, after?.end ?? typeEnd, ` ${keyword}`);
}

function madePure({ file, start, end, parameters }: FunctionDefinition): Edit[] {
  const tokens = file.tokensIn({ start: parameters.at(-1)?.end ?? start, end });
  const keyword = tokens.find(({ text }) => text === 'view' || text === 'constant');
  return keyword ? [edit.replace({ ...keyword, file }, 'pure')] : [];
}
