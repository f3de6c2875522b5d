import { declarations, defineTransform, edit, fix, isRefusal, refusal, semantics, skip, tree } from '../src/toolkit.js';
import type { ContractDefinition, Edit, Program, Refusal, SourceFile, VariableDeclaration } from '../src/toolkit.js';

export default defineTransform({
  id: 'private-constants',
  effect: 'abi',
  group: 'size',
  summary: 'Drop the getter of a public constant that nothing in the project calls.',
  description: `
    A getter adds code and an entry in the dispatcher, for a value that the verified source shows anyway. The constant
    becomes \`private\`, or \`internal\` where derived contracts use it or may. solfix sees only the project: a front
    end or another protocol that calls the getter will break.

    It leaves a getter that a contract, an interface, a test or a script names, by name, signature or selector; one that
    a standard asks for, such as \`decimals\`; one that counts towards an \`interfaceId\`; and those of a contract whose
    fallback function would take the call.`,

  *run(file, program) {
    if (!file.mentions('constant')) return;
    for (const contract of file.contracts.filter(({ kind }) => kind !== 'library')) {
      for (const variable of tree.ofType(contract.members, 'VariableDeclaration')) {
        const keyword = file.tokensIn(variable).findLast(({ text }) => text === 'public');
        if (variable.mutability !== 'constant' || variable.visibility !== 'public' || !keyword) continue;
        const docs = declarations.callerOfGetter(program, variable) ?? docEdits(program, variable);
        if (isRefusal(docs)) {
          yield skip(variable, docs);
          continue;
        }
        const visibility = needsInternal(program, contract, variable) ? 'internal' : 'private';
        // The whole declaration is replaced, so that no other fix judges it by the getter that it is losing.
        const [before, after] = [
          { start: variable.start, end: keyword.start },
          { start: keyword.end, end: variable.end },
        ];
        const edits = [edit.replace(variable, [before, visibility, after]), ...docs];
        yield fix(variable, `nothing calls \`${variable.name}()\`, so the constant can be ${visibility}`, edits);
      }
    }
  },
});

function needsInternal(program: Program, contract: ContractDefinition, variable: VariableDeclaration): boolean {
  if (contract.kind === 'abstract' && semantics.derivedContractsOf(program, contract).length === 1) return true;
  // Not even its own contract can name a private constant as `Contract.NAME`.
  return semantics
    .referencesTo(program, variable)
    .some((use) => use.type === 'MemberAccess' || use.file !== contract.file || !tree.contains(contract, use));
}

/** Only the last doc comment counts, which is one block or a run of `///` lines. */
function natSpecOf(variable: VariableDeclaration): ReturnType<SourceFile['commentsBefore']> {
  const comments = variable.file.commentsBefore(variable);
  const isLine = (text = ''): boolean => /^\/\/\/(?!\/)/.test(text);
  const last = comments.findLastIndex(({ text }) => isLine(text) || /^\/\*\*(?![*/])/.test(text));
  const upToLast = comments.slice(0, last + 1);
  return upToLast.slice(isLine(comments[last]?.text) ? upToLast.findLastIndex(({ text }) => !isLine(text)) + 1 : -1);
}

/** The compiler refuses some NatSpec tags on a variable that is not public. */
function docEdits(program: Program, variable: VariableDeclaration): Edit[] | Refusal {
  const { file } = variable;
  const docs = natSpecOf(variable);
  if (docs.some(({ text }) => /@(return|inheritdoc)\b/.test(text)))
    return refusal('comment', 'its NatSpec describes the getter');
  const versions = semantics.versionsOf(program, file);
  const [first] = docs;
  if (!first || versions.allFrom('0.8.4') || !versions.anyFrom('0.6.0')) return [];
  const notices = docs.flatMap(({ text, start }) =>
    Array.from(text.matchAll(/@notice\b/g), ({ index, 0: tag }) =>
      edit.replace({ file, start: start + index, end: start + index + tag.length }, '@dev'),
    ),
  );
  // Text before the first tag counts as a notice.
  const text = docs.flatMap(({ text, start }) => {
    const match = /[^\s/*]/.exec(text);
    return match ? { at: start + match.index, isTag: match[0] === '@' } : [];
  })[0];
  return text && !text.isTag ? [edit.insert(file, text.at, '@dev '), ...notices] : notices;
}
