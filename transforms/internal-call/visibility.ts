// An external function has to become public before it can be called directly.
import { edit, refusal, semantics, tree } from '../../src/toolkit.js';
import type { ContractDefinition, Edit, FunctionDefinition, Node, Program, Refusal } from '../../src/toolkit.js';

export function madePublic(definition: FunctionDefinition): Edit[] {
  if (definition.visibility !== 'external') return [];
  const { file, parameters, start, end } = definition;
  const word = file.tokensIn({ start: parameters.at(-1)?.end ?? start, end }).find(({ text }) => text === 'external');
  return word ? [edit.shared(edit.replace({ ...word, file }, 'public'))] : [];
}

export function obstacleToVisibility(program: Program, target: FunctionDefinition): Refusal | undefined {
  const { name, file, parameters } = target;
  const contract = tree.contractOf(target);
  const isInterface = (relative: Node): boolean => tree.contractOf(relative)?.kind === 'interface';
  const relatives = semantics.relativesOf(program, target);
  if (target.visibility !== 'external' || !contract) {
    // Before 0.6.0 a variable could take the place of a public function for outside callers only.
    const other = relatives.find((relative) => relative.type === 'VariableDeclaration');
    return other && refusal('override', `the getter at ${other.file.cite(other)} may answer the call`);
  }
  const because = `\`${name}\` cannot become public: `;
  if (!target.isImplemented || target.isVirtual)
    return refusal('override', `${because}its overrides would have to follow`);
  if (!program.sourceOf(file).isTarget) return refusal('scope', `${because}this run does not change ${file.name}`);
  const versions = semantics.versionsOf(program, file);
  const tied = versions.allFrom('0.6.0') ? [] : relatives.filter((other) => !isInterface(other));
  if (tied[0]) return refusal('compile', `${because}it must match ${tied[0].file.cite(tied[0])}`);
  if (
    !versions.allFrom('0.6.9') &&
    parameters.some((parameter) => semantics.locationOf(semantics.typeOfVariable(program, parameter)))
  )
    return refusal('compiler-version', `${because}before 0.6.9 a public function cannot take calldata`);
  if (semantics.isGlobalName(name)) return refusal('name', `${because}it would hide the built-in of that name`);
  const clash = namesakeOf(program, target, contract, relatives);
  return clash && refusal('name', `${because}its name would clash with ${clash.file.cite(clash)}`);
}

/** An external function is not in scope. Once it is, it may hide, be hidden by, or compete with another name. */
function namesakeOf(
  program: Program,
  target: FunctionDefinition,
  home: ContractDefinition,
  relatives: Node[],
): Node | undefined {
  const { name } = target;
  // Assembly may not declare a name that is in scope, and only a call can choose between overloads.
  const isInTheWay = (node: Node): boolean => {
    if (node.type === 'AssemblyLocalDefinition') return node.names.includes(name);
    if (!('name' in node) || node.name !== name) return false;
    return node.type === 'VariableDeclaration' ? tree.callableOf(node) !== undefined : !semantics.callOf(node);
  };
  return semantics
    .derivedContractsOf(program, home)
    .flatMap((derived) => [
      ...semantics.lookupInFile(program, derived.file, name),
      ...semantics.lookup(program, name, derived).filter((other) => semantics.visibilityOf(other) !== 'external'),
      ...derived.file
        .find(['VariableDeclaration', 'Identifier', 'AssemblyIdentifier', 'AssemblyLocalDefinition'], [name])
        .filter((node) => tree.contractOf(node) === derived && isInTheWay(node)),
    ])
    .find(
      (other) =>
        !relatives.includes(other) &&
        (other.type !== 'FunctionDefinition' ||
          !tree.contractOf(other) ||
          other.parameters.length === target.parameters.length),
    );
}
