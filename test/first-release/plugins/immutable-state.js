import { availability, cannotRevert, codeComparisonOf, costOfLayout, defineTransform, fix } from 'solfix/toolkit';
import { floorForImmutable, insert, isNumber, isValueType, misuseAsConstant } from 'solfix/toolkit';
import { obstacleToImmutable, raisePragma, replace, shippedHeirsOf, signOfFixedLayout, skip } from 'solfix/toolkit';
import { storedVariablesOf, turningPure, typeOfVariable, usesIfSettled, workIn } from 'solfix/toolkit';
export default defineTransform({
    id: 'first-immutable-state',
    effect: 'storage-layout',
    summary: 'Make a state variable `immutable` or `constant` if only deployment sets it.',
    description: `
    A value that lives in the code saves a storage read at each use and a storage write at deployment. A variable that
    only its constructor sets becomes \`immutable\`. One that nothing writes, with a constant initial value, becomes
    \`constant\`, and a \`view\` function that then reads no state becomes \`pure\`, as the compiler would ask.

    The variables after it move up, so a contract that is already deployed cannot take this as an upgrade, and a clone
    would see the original's value. It leaves any contract with a [sign of a fixed layout](../storage-layout.md).

    It also leaves a variable that the pragma's oldest compiler would refuse as an immutable, one that deployment reads
    before its initialiser, one that an heir outside the project may have to set, and one whose removal would part two
    variables that share a slot and are used together.`,
    lintRules: ['could-be-immutable', 'could-be-constant'],
    *run(file, program) {
        for (const contract of file.contracts) {
            let kept = storedVariablesOf(contract);
            for (const variable of kept) {
                const type = typeOfVariable(program, variable);
                const { initialValue: value, name } = variable;
                const isText = (type?.kind === 'string' || type?.kind === 'bytes') && value?.type === 'StringLiteral';
                const uses = isValueType(type) || isText ? usesIfSettled(program, variable) : undefined;
                if (!uses || (uses.writes.length === 0 ? !value : isText))
                    continue;
                const change = obstacleTo(program, contract, variable, uses) ?? changeOf(program, variable, uses);
                if (typeof change === 'string') {
                    yield skip(variable, change);
                    continue;
                }
                const { keyword, edits } = change;
                const isPure = keyword === 'constant' || isNumber(program, value);
                const { functions = [], doubtful, waiting = [] } = isPure ? turningPure(program, variable) : {};
                if (doubtful) {
                    yield skip(variable, `the compiler may then ask for ${doubtful.file.cite(doubtful)} to be \`pure\``);
                    continue;
                }
                const rest = kept.filter((other) => other !== variable);
                const noGain = costOfLayout(program, contract, rest);
                if (!noGain)
                    kept = rest;
                const message = `\`${name}\` never changes after deployment, so it can be ${keyword}`;
                const all = [withKeyword(variable, keyword), ...edits, ...functions.flatMap(madePure)];
                yield fix(variable, message, all, { noGain, claims: [variable, ...waiting] });
            }
        }
    },
});
function obstacleTo(program, contract, { visibility }, { reads }) {
    if (visibility !== 'public' && reads.length === 0)
        return 'nothing reads it, so it may be there to hold a slot';
    if (visibility !== 'private' && shippedHeirsOf(program, contract).every(({ kind }) => kind === 'abstract')) {
        return `${contract.name} is abstract, and an heir outside the project may set it`;
    }
    return signOfFixedLayout(program, contract);
}
function changeOf(program, variable, uses) {
    const { file, initialValue: value } = variable;
    const isConstant = value && uses.writes.length === 0 && cannotRevert(program, value);
    const constant = isConstant && (misuseAsConstant(program, variable, uses) ?? { keyword: 'constant', edits: [] });
    // A constant's expression is worked out at each use, so one that takes work is better off as an immutable.
    const isCheap = isConstant && (workIn(program, value) ?? 'hashes-literal') === 'hashes-literal';
    const isBest = isCheap && typeof constant !== 'string';
    if (constant && (isBest || !isValueType(typeOfVariable(program, variable))))
        return constant;
    // Reading an immutable that is declared with a number is pure by its plain name, and not as `Contract.name`.
    const qualified = isNumber(program, value) && uses.reads.find(({ type }) => type === 'MemberAccess');
    if (qualified)
        return constant || `${qualified.file.cite(qualified)} reads it by a qualified name, which is never \`pure\``;
    const need = floorForImmutable(program, variable, uses);
    if ('obstacle' in need)
        return constant || need.obstacle;
    const access = availability(program, file, need.floor);
    const obstacle = access.isAvailable
        ? (obstacleToImmutable(program, variable) ?? codeComparisonOf(program, variable.parent))
        : access.reason;
    return obstacle ? constant || obstacle : { keyword: 'immutable', edits: raisePragma(program, file, need.floor) };
}
/** The keyword goes after the visibility, as the style guide orders them. */
function withKeyword({ file, typeName, end, start, visibility }, keyword) {
    const typeEnd = typeName?.end ?? start;
    const after = file.tokensIn({ start: typeEnd, end }).find(({ text }) => text === visibility);
    return insert(file, after?.end ?? typeEnd, ` ${keyword}`);
}
function madePure({ file, start, end, parameters }) {
    const tokens = file.tokensIn({ start: parameters.at(-1)?.end ?? start, end });
    const keyword = tokens.find(({ text }) => text === 'view' || text === 'constant');
    return keyword ? [replace({ ...keyword, file }, 'pure')] : [];
}
