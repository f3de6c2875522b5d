// The name and type of a local that stands in for a value in storage.
import { chainOf, contractOf, convertedValue, isFreeForLocal, lineageOf, typeOf, unwrap } from 'solfix/toolkit';
import { hasRoomFrom, isEntry, typeNameOf, uintNameIn } from 'solfix/toolkit';
import { docCommentOverLocal } from '../comments/natspec.js';
import { nounOfElement } from './nouns.js';
// Keywords, reserved words, units, globals and the instructions of assembly that read as a noun.
const RESERVED = new Set(`abi abstract address after alias anonymous apply as assembly assert auto basefee block blockhash bool break byte bytes
  call calldata caller callvalue case catch chainid coinbase constant constructor continue contract copyof create days
  default define delete difficulty do else emit enum error ether event external fallback false final finney fixed for
  from function gas gasleft global gwei hex hours if immutable implements import in indexed inline int interface internal
  is layout leave length let library macro mapping match memory minutes modifier msg mutable new now null number of origin
  override partial payable pragma private promise public pure receive reference relocatable require return returns revert
  sealed seconds sizeof static storage string struct super supports switch szabo this throw timestamp transient true try
  tx type typedef typeof ufixed uint unchecked unicode using var view virtual weeks wei while years`.split(/\s+/));
// Owners that say nothing about their fields.
const NONDESCRIPT = new Set('self state store storage layout data info ds'.split(' '));
/** A local for a cell's value, to be declared before `statement`, or why there can be none. */
export function newLocal(program, cell, role, statement) {
    if (!hasRoomFrom(program, statement))
        return 'the stack may have no room for another local';
    const comment = docCommentOverLocal(program, statement);
    if (comment)
        return comment;
    const [name, type] = [nameFor(program, cell, role, statement), typeNameOf(program, cell, statement)];
    if (!name || !type)
        return name ? 'its type has no name in this file' : 'no good name is free for the local';
    if (isEntry(program, cell))
        return { name, type: `${type} storage` };
    return { name, type: type === 'uint256' ? uintNameIn(cell.file) : type };
}
function nameFor(program, cell, role, statement) {
    const { noun, owner } = describe(program, cell);
    const full = [...owner.filter((word) => !noun.includes(word)), ...noun];
    const contract = contractOf(statement);
    // A base that is out of sight may well have a getter with the plain name.
    const isPlainFit = role !== 'new' && !(contract && lineageOf(program, contract).unresolved);
    const type = typeOf(program, cell);
    const struct = type?.kind === 'struct' ? wordsOf(type.definition.name) : undefined;
    const isNounFirst = struct !== undefined || (noun.length > 1 && cell.type === 'MemberAccess');
    const plain = isNounFirst ? [noun, full] : [full, noun];
    if (struct)
        plain.push(struct, struct.filter((word) => !NONDESCRIPT.has(word)), struct.slice(-1));
    const [prefix, stem] = struct ? ['current', struct] : [role, noun];
    const choices = [...(isPlainFit ? plain : []), [prefix, ...stem], [prefix, ...full], ['stored', ...noun]];
    const numbered = [2, 3, 4, 5].map((number) => [prefix, ...stem, String(number)]);
    return [...choices, ...numbered]
        .map(camelCase)
        .find((name) => /^[a-z]../.test(name) && !RESERVED.has(name.replace(/\d+$/, '')) && isFreeForLocal(program, name, statement));
}
/** `balances[from]` is the `balance` of `from`, and `pools[id].total` the `total` of a `pool`. */
function describe(program, cell) {
    let noun = [];
    let owner = [];
    let keys = 0;
    for (const part of chainOf(cell)) {
        if (part.type === 'IndexAccess') {
            const type = typeOf(program, part);
            const container = typeOf(program, part.base);
            if (keys++ === 0 || container?.kind === 'array') {
                const entry = nounOfElement(noun, wordsOf(nameOf(unwrap(part.index))), container, type);
                // A name such as `queue` is that of the whole.
                if (entry || type?.kind !== 'struct')
                    noun = entry ?? (container?.kind === 'array' ? [...noun, 'item'] : noun);
                else
                    noun = wordsOf(type.definition.name);
            }
            owner = keys === 1 && type?.kind !== 'bool' ? holderOf(program, part.index) : [];
        }
        else {
            owner = noun.filter((word) => word.length > 1 && !NONDESCRIPT.has(word)).slice(-2);
            noun = wordsOf(nameOf(part));
            keys = 0;
        }
    }
    return { noun: noun.length > 0 ? noun : ['value'], owner: noun.length > 2 ? [] : owner };
}
/** Whose entry it is, where the key is an account with a name. */
function holderOf(program, key) {
    const node = unwrap(convertedValue(program, key) ?? key);
    if (!['address', 'contract'].includes(typeOf(program, node)?.kind ?? ''))
        return [];
    const words = wordsOf(nameOf(node.type === 'FunctionCall' ? node.expression : node));
    return words.filter((word) => word.length > 1 && !['msg', 'address', 'addr', 'this'].includes(word)).slice(-2);
}
function nameOf(node) {
    if (node.type === 'MemberAccess')
        return node.memberName;
    return node.type === 'Identifier' ? node.name : '';
}
function wordsOf(name) {
    const words = name.replace(/^[sim]_/, '').match(/[A-Z]+\d*(?![a-z])|[A-Z]?[a-z]+\d*|\d+/g) ?? [];
    // An acronym keeps its capitals, unless the whole name is in capitals.
    const isAcronym = (word) => /^[A-Z]{2}/.test(word) && /[a-z]/.test(name);
    return words.map((word) => (isAcronym(word) ? word : word.toLowerCase()));
}
function camelCase(words) {
    return words
        .map((word, index) => (index > 0 ? word.charAt(0).toUpperCase() + word.slice(1) : word.toLowerCase()))
        .join('');
}
