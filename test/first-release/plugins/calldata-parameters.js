import { callableOf, dataUsesOf, defineTransform, fix, hasRoomForCalldata, lackOfGain } from 'solfix/toolkit';
import { ofType, replace, skip, versionsOf } from 'solfix/toolkit';
import { gainOf } from './calldata-parameters/gain.js';
import { hasCalldataEverywhere, Web } from './calldata-parameters/web.js';
export default defineTransform({
    id: 'first-calldata-parameters',
    effect: 'none',
    summary: 'Take a parameter that is only read as `calldata`, not `memory`.',
    description: `
    A \`memory\` parameter is copied out of the call's data on entry; a \`calldata\` one is read where it is. Overrides,
    locals that name a part of the parameter, and internal functions that are only ever given calldata change with it.
    Before 0.6.9 the function goes from \`public\` to \`external\` as well; 0.4 is not handled.

    Calldata is validated when it is read, not on entry, so a call whose ABI encoding is malformed may be refused later
    than before, or not at all if the bad part is never read. That also makes each read dearer, so the reads are
    counted, with ten elements to an array and ten rounds to a loop, and a parameter that is read often stays in memory.

    It leaves a parameter that is written, returned or kept, by the function or by a callee; a function with assembly,
    with an internal caller that passes memory, or with no room on the stack; uses that the pragma's compilers get wrong
    with calldata; and what code outside the project may depend on: libraries, and public functions that are \`virtual\`
    or in an abstract contract with no heir here.`,
    lintRules: ['gas-calldata-parameters'],
    *run(file, program) {
        if (!file.mentions('memory') || !versionsOf(program, file).allFrom('0.5.0'))
            return;
        let moves = [];
        const handled = new Set();
        for (const definition of candidatesIn(file)) {
            const inMemory = definition.parameters.filter(({ storageLocation }) => storageLocation === 'memory');
            // A function that becomes external takes all of its parameters with it.
            for (const seeds of hasCalldataEverywhere(program, definition) ? inMemory.map((one) => [one]) : [inMemory]) {
                const [seed] = seeds;
                if (!seed || handled.has(seed))
                    continue;
                const web = new Web(program);
                const obstacle = seeds.map((next) => web.add(next)).find(Boolean);
                // Moves that meet in a function share its stack, so they are judged and made as one.
                const own = moveOf([...web.variables]);
                const met = moves.filter((other) => [...own.keys()].some((owner) => other.has(owner)));
                const move = moveOf([own, ...met].flatMap((other) => [...other.values()].flat()));
                const cause = obstacle ?? lackOfRoom(program, move, web);
                const noGain = cause ? undefined : lackOfGainIn(program, web);
                if (!isEntry(definition) && (cause ?? noGain ?? !web.copied.has(seed)))
                    continue;
                if (cause) {
                    yield skip(seed, cause);
                    continue;
                }
                for (const variable of web.variables)
                    handled.add(variable);
                if (noGain)
                    yield* fixesFor(program, own, seed, noGain);
                else
                    moves = [...moves.filter((other) => !met.includes(other)), move];
            }
        }
        for (const move of moves) {
            const seed = [...move.values()].flat().find((variable) => variable.file === file);
            if (seed)
                yield* fixesFor(program, move, seed);
        }
    },
});
function isEntry({ visibility }) {
    return visibility === 'public' || visibility === 'external';
}
/** An internal function is only worth a look where some function has calldata to give it. */
function candidatesIn(file) {
    return file.contracts
        .filter(({ kind }) => kind === 'contract' || kind === 'abstract')
        .flatMap(({ members }) => ofType(members, 'FunctionDefinition'))
        .filter((member) => member.kind === 'function' && member.isImplemented)
        .filter((member) => isEntry(member) || file.mentions('calldata'))
        .sort((a, b) => Number(isEntry(b)) - Number(isEntry(a)));
}
function moveOf(variables) {
    const move = new Map();
    for (const variable of new Set(variables)) {
        const owner = callableOf(variable);
        move.set(owner, [...(move.get(owner) ?? []), variable].sort((a, b) => a.start - b.start));
    }
    return move;
}
function lackOfRoom(program, move, { variables, copied }) {
    // A caller that passes calldata on holds its length too, once there is no copy.
    const given = [...variables].flatMap((variable) => copied.get(variable) ?? []);
    const crowded = [...move.keys(), ...given.flatMap((value) => callableOf(value) ?? [])].find((owner) => {
        const moved = move.get(owner) ?? [];
        const used = moved.flatMap((variable) => dataUsesOf(program, variable)).map(({ node }) => node);
        return !hasRoomForCalldata(program, owner, moved, [
            ...used,
            ...given.filter((value) => callableOf(value) === owner),
        ]);
    });
    return crowded && `the stack of \`${crowded.name}\` may have no room for the length that calldata carries`;
}
function lackOfGainIn(program, { variables, copied }) {
    return [...variables]
        .map((variable) => {
        const owner = callableOf(variable);
        const isDecoded = isEntry(owner) && owner.parameters.includes(variable);
        const isSource = (isDecoded || copied.has(variable)) && program.sourceOf(variable.file).isTarget;
        return isSource ? lackOfGain(program, variable.file, gainOf(program, variable, isDecoded, variables)) : undefined;
    })
        .find(Boolean);
}
function fixesFor(program, move, seed, noGain) {
    const bundle = { key: `${seed.file.path}@${seed.start}`, size: move.size };
    return [...move].map(([owner, variables]) => {
        const edits = variables.flatMap((variable) => reword(variable, 'memory', 'calldata'));
        const becomesExternal = !hasCalldataEverywhere(program, owner);
        if (becomesExternal)
            edits.push(...reword(owner, 'public', 'external'));
        const names = variables.map(({ name }) => (name ? `\`${name}\`` : 'an unnamed parameter')).join(', ');
        const message = `read ${names} from calldata${becomesExternal ? `, making \`${owner.name}\` external` : ''}`;
        return fix(variables[0], message, edits, { noGain, bundle, claims: [owner] });
    });
}
function reword(node, from, to) {
    const word = node.file.tokensIn(node).find(({ text }) => text === from);
    return word ? [replace({ ...word, file: node.file }, to)] : [];
}
