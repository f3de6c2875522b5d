// The compiler gives a doc comment to whatever follows it, and refuses some of them there.
import { insertBefore, isAtLeast, isDocComment, versionsOf } from 'solfix/toolkit';
/** Why a local cannot be declared at `offset`, which by default is where `insertBefore` puts it. */
export function docCommentOverLocal(program, statement, offset = insertBefore(statement, '').start) {
    const { file } = statement;
    const comment = file.commentsBefore(statement).find((next) => next.start < offset && isDocComment(next));
    const isRefused = (version) => isAtLeast(version, '0.7.0') && !isAtLeast(version, '0.8.4');
    return comment && versionsOf(program, file).list.some(isRefused)
        ? `the doc comment at ${file.cite(comment)} would go to the new local, which some compilers before 0.8.4 refuse`
        : undefined;
}
