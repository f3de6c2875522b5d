import { code, edit, tree } from '../../src/toolkit.js';
import type { Edit, Node, Program, RevertSite } from '../../src/toolkit.js';
import type { ErrorFor } from './declarations.js';

/** All that it takes for one site to raise its error. */
export function editsFor(program: Program, site: RevertSite, error: ErrorFor): Edit[] {
  const edited = error.declaration.length > 0 ? [site.call.file, error.home.file] : [site.call.file];
  return [
    ...revertWith(program, site, error.qualifier ? `${error.qualifier}.${error.name}` : error.name),
    ...edited.flatMap((file) => edit.raisePragma(program, file, '0.8.4')),
    ...error.declaration,
    ...(error.importing ? [error.importing] : []),
  ];
}

function revertWith(program: Program, { call, condition }: RevertSite, error: string): Edit[] {
  const test = condition && tree.unwrap(condition);
  if (!test || (test.type === 'BooleanLiteral' && !test.value)) return [edit.replace(call, `revert ${error}()`)];
  const statement = call.parent as Node;
  const guard = code`if (${edit.negation(program, test)}) revert ${error}();`;
  // Without braces, a following `else` would attach to the new `if`.
  return statement.parent?.type === 'Block' ? [edit.replace(statement, guard)] : edit.inBraces(statement, guard);
}
