// Where the value of a cell can come from, other than storage.
import { ancestors, blockStatementOf, callableOf, closest, code, codeFrom, contains } from 'solfix/toolkit';
import { endWithComments, findAll, hasRoomFrom, insertBefore, integerValue } from 'solfix/toolkit';
import { isHarmless, isInScopeAt, isLocal, isLoop, isSameExpression, locationOf, lookup } from 'solfix/toolkit';
import { loopsAround, mayAssign, mayChange, mayMove, mayOutdate, operand, quote } from 'solfix/toolkit';
import { removeLine, replace, roundsTo, typeKey, typeOf, typeOfVariable, unwrap } from 'solfix/toolkit';
import { calledExpression, calleeOf, declarationOf } from 'solfix/toolkit';
import { isSafeBefore, mayShowUnusedBits, variableOf, versionsOf } from 'solfix/toolkit';
import { docCommentOverLocal } from '../comments/natspec.js';
import { newLocal } from '../storage/locals.js';
/** The ways in which an access to a cell can serve later reads, the best first. */
export function sourcesOf(program, first, accesses) {
    if (first.mode !== 'read')
        return [held(program, first) ?? written(program, first) ?? []].flat();
    const role = accesses.some(({ node, mode }) => mode !== 'read' && isAfter(node, first.node)) ? 'current' : 'cached';
    const own = blockStatementOf(first.node);
    // A key may be a local that the statement itself declares, as the header of a `for` does.
    const fresh = (statement) => isInScopeAt(program, first.node, statement) ? [read(program, first.node, statement, role)] : [];
    return [
        ...loopToLeave(program, first.node).flatMap(fresh),
        ...[held(program, first) ?? []].flat(),
        ...(own && roundsTo(own, first.node)?.length === 0 ? fresh(own) : []),
    ];
}
function isAfter(node, other) {
    return node.start >= (blockStatementOf(other) ?? other).start;
}
/** The outermost loop that reads the same value in each round, if there is one. */
function loopToLeave(program, cell) {
    const loops = loopsAround(callableOf(cell) ?? cell, cell).filter((loop) => loop.parent?.type === 'Block' && roundsTo(loop, cell) && isInScopeAt(program, cell, loop));
    const steady = loops.filter((loop) => isSafeBefore(program, cell, loop) && !mayOutdate(program, [loop], cell));
    // Failing that, the innermost gives the reason.
    return [steady.at(-1) ?? loops[0] ?? []].flat();
}
/** `T local = cell;`, `local = cell;`, `cell = local;` or `cell = msg.sender;`. */
function held(program, { node, by }) {
    const statement = blockStatementOf(node);
    const assignment = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
    let holder = declaredWith(node);
    if (assignment?.type === 'Assignment' && assignment.operator === '=') {
        if (assignment.right === node && assignment.left.type === 'Identifier')
            holder = assignment.left;
        if (assignment.left === node)
            holder = unwrap(assignment.right);
    }
    if (!statement || !holder)
        return undefined;
    const local = holder.type === 'VariableDeclaration' ? holder : variableOf(program, holder);
    const isGlobal = holder.type === 'MemberAccess' && typeOf(program, holder.expression)?.kind === 'global';
    if (local ? !isLocal(local) : !isGlobal || mayChange(program, [], holder))
        return undefined;
    // Before 0.5.0 a local can be used ahead of its declaration, which then assigns it.
    if (local && local.start >= statement.end)
        return undefined;
    const type = local ? typeOfVariable(program, local) : typeOf(program, holder);
    if (!isSameType(type, typeOf(program, node)) || mayMove(program, [statement], node))
        return undefined;
    const name = local?.name ?? node.file.textOf(holder);
    const [word = ''] = name.split('.');
    return {
        origin: by ?? node,
        statement,
        isBefore: false,
        local,
        obstacleAt(use, between) {
            if (lookup(program, word, use)[0] !== local)
                return `\`${word}\` means something else here`;
            if (!local && isPayable(program, holder) && mindsPayable(program, use))
                return `\`${name}\` is an \`address payable\`, which would not do here`;
            const change = local && mayAssign(program, between, local);
            if (change)
                return `\`${name}\` may no longer hold it: ${change}`;
            return by && local ? mayShowUnusedBits(program, use) : undefined;
        },
        plan: () => ({ name, edits: [] }),
    };
}
/** `block.coinbase`, and from 0.5.0 until 0.8.0 every other address among the globals. */
function isPayable(program, global) {
    if (global.type !== 'MemberAccess' || typeOf(program, global)?.kind !== 'address')
        return false;
    const versions = versionsOf(program, global.file);
    return versions.anyFrom('0.5.0') && (global.memberName === 'coinbase' || !versions.allFrom('0.8.0'));
}
const ADDRESS_MEMBERS = ['balance', 'code', 'codehash', 'call', 'staticcall', 'delegatecall'];
/**
 * `using … for address` does not reach an `address payable`, an array literal takes the type of its elements, an overload
 * may become ambiguous, and from 0.8.0 it does not convert to a number.
 */
function mindsPayable(program, { parent }) {
    if (parent?.type === 'TupleExpression')
        return parent.isArray || mindsPayable(program, parent);
    if (parent?.type === 'Conditional')
        return mindsPayable(program, parent);
    if (parent?.type === 'MemberAccess')
        return !ADDRESS_MEMBERS.includes(parent.memberName);
    if (parent?.type !== 'FunctionCall')
        return false;
    const callee = calleeOf(program, parent);
    if (callee.kind !== 'conversion')
        return !['builtin', 'creation'].includes(callee.kind) && !declarationOf(program, calledExpression(parent));
    // Before 0.8.0 `address(x)` is as payable as `x`.
    if (callee.type?.kind === 'address')
        return mindsPayable(program, parent);
    return callee.type?.kind !== 'contract' && versionsOf(program, parent.file).anyFrom('0.8.0');
}
function isSameType(a, b) {
    return typeKey(a) === typeKey(b) && locationOf(a) === locationOf(b);
}
/** The local of `T local = value;`, where that stands in a block. */
function declaredWith(value) {
    const { parent } = value;
    const isWhole = parent?.type === 'VariableDeclarationStatement' && parent.parent?.type === 'Block';
    return isWhole && parent.variables.length === 1 ? (parent.variables[0] ?? undefined) : undefined;
}
/** A statement that writes the cell: the value goes through a new local. */
function written(program, { node, by }) {
    const statement = by?.parent;
    if (!by || statement?.type !== 'ExpressionStatement' || statement.parent?.type !== 'Block')
        return undefined;
    if (by.operator === 'delete' || (by.type === 'Assignment' ? by.left : by.subExpression) !== node)
        return undefined;
    // A local for a constant would look odd, and the constant itself may have another type.
    const value = by.type === 'Assignment' && by.operator === '=' ? by.right : undefined;
    if (value && (value.type.endsWith('Literal') || integerValue(program, value) !== undefined))
        return undefined;
    if (mayMove(program, [statement], node))
        return undefined;
    const operator = by.operator.slice(0, -1);
    // In `x += f()` the call comes first, but in `x + f()` it need not.
    if (by.type === 'Assignment' && operator) {
        const isOrderFree = isHarmless(program, node) || isHarmless(program, by.right);
        if (!isOrderFree || mayChange(program, [by.right], node))
            return undefined;
    }
    return {
        origin: by,
        statement,
        isBefore: false,
        local: statement,
        obstacleAt: (use) => mayShowUnusedBits(program, use),
        plan() {
            const local = newLocal(program, node, 'new', statement);
            if (typeof local === 'string')
                return local;
            const { name, type } = local;
            if (by.type === 'UnaryOperation') {
                const edits = [replace(by, code `${type} ${name} = ${by.operator}${node}`)];
                return docCommentOverLocal(program, statement, statement.start) ?? { name, edits };
            }
            const result = operator ? code `${node} ${operator} ${operand(by.right, operator, 'right')}` : by.right;
            const edits = [insertBefore(statement, code `${type} ${name} = ${result};`), replace(by, code `${node} = ${name}`)];
            return { name, edits };
        },
    };
}
/** A read that `statement` is sure to make: it moves into a local before that statement. */
function read(program, cell, statement, role) {
    return {
        origin: cell,
        statement,
        isBefore: true,
        local: statement,
        plan(uses) {
            if (!canMoveAhead(program, cell, statement))
                return `${quote(cell)} can revert, and would do so before code that now runs first`;
            const own = uses
                .map(({ node }) => declaredWith(node))
                .find((local) => canMoveUp(program, local, cell, statement));
            if (own?.parent && hasRoomFrom(program, statement) && !docCommentOverLocal(program, statement)) {
                return { name: own.name, edits: [insertBefore(statement, own.parent), removeLine(own.parent)] };
            }
            const local = newLocal(program, cell, role, statement);
            if (typeof local === 'string')
                return local;
            return { name: local.name, edits: [insertBefore(statement, code `${local.type} ${local.name} = ${cell};`)] };
        },
    };
}
function canMoveAhead(program, cell, statement) {
    if (isSafeBefore(program, cell, statement))
        return true;
    if (closest(cell, 'UncheckedStatement') !== closest(statement.parent ?? statement, 'UncheckedStatement'))
        return false;
    if (ancestors(cell).some((node) => contains(statement, node) && (isLoop(node) || node.type === 'Block')))
        return false;
    return codeFrom(program, statement, cell).every((other) => (other.type === 'Identifier' && !variableOf(program, other)) ||
        other.type === 'ElementaryTypeName' ||
        isHarmless(program, other) ||
        isSameExpression(program, other, cell));
}
/** Whether the function's own `T local = cell;` can move up to serve, which reads better than a second local. */
function canMoveUp(program, local, cell, statement) {
    const [declaration, block] = [local?.parent, statement.parent];
    if (!local || !declaration || !block || declaration === statement)
        return false;
    const { file, name } = local;
    const hasComment = file.commentsBefore(declaration).length > 0 || endWithComments(file, declaration) > declaration.end;
    const namesakes = findAll(block, 'VariableDeclaration').filter((other) => other.name === name);
    return (!hasComment &&
        versionsOf(program, file).allFrom('0.5.0') &&
        isSameType(typeOfVariable(program, local), typeOf(program, cell)) &&
        namesakes.length === 1 &&
        file
            .tokensIn(block)
            .every(({ text, start }) => text !== name || (contains(declaration.parent ?? block, { start, end: start }) && start >= declaration.start)) &&
        lookup(program, name, statement).length === 0 &&
        !mayAssign(program, [block], local));
}
