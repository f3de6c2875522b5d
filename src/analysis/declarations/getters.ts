// Whether anything may call the getter of a public state variable.
import type { ContractDefinition, VariableDeclaration } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import type { Token } from '../../syntax/tokens.js';
import { ofType } from '../../syntax/walk.js';
import { keccakOf } from '../semantics/constants.js';
import { refusal, type Refusal } from '../semantics/refusals.js';
import { typeOf } from '../semantics/expression-types.js';
import { digested, filesContaining, inOrder, scriptsOf, selection } from '../program/facts.js';
import { brokenFileNaming, familyOf, gapInFamily, derivedContractsOf, lineageOf } from '../semantics/inheritance.js';
import type { Program } from '../program/program.js';
import { spanOfPhrase } from '../reverts/scripts/mentions.js';
import { useOfTypeInfo } from '../semantics/type-info.js';

// Wallets, explorers and other protocols call these, whatever the project itself does.
const STANDARD = new Set(
  `name symbol decimals version totalSupply granularity asset owner contractURI typeAndVersion proxiableUUID
   DOMAIN_SEPARATOR PERMIT_TYPEHASH DEFAULT_ADMIN_ROLE CLOCK_MODE COUNTING_MODE UPGRADE_INTERFACE_VERSION`.split(/\s+/),
);

/** Signatures and four-byte numbers, by which a low-level call may name a function. */
const selectorsIn = digested('selectors', (file): Token[] =>
  file.tokens.filter(
    ({ kind, text }) => (kind === 'string' && text.includes('()')) || /^(0x|hex.)[\da-f]{8}/i.test(text),
  ),
);

const filesWithSelector = selection('selector', (program, selector) =>
  program.files.filter((file) => selectorsIn(file).some(({ text }) => text.toLowerCase().includes(selector))),
);

/** What may call the getter of a variable that takes no keys. Any address may hold the contract, so names decide. */
export function callerOfGetter(program: Program, variable: VariableDeclaration): Refusal | undefined {
  const { name } = variable;
  const contract = variable.parent as ContractDefinition;
  if (STANDARD.has(name))
    return refusal('observed', `\`${name}()\` is part of a standard, which code outside the project relies on`);
  const gap = gapInFamily(program, contract);
  if (gap) return refusal('unresolved', `it may implement a function: ${gap}`);
  const fallback = familyOf(program, contract)
    .flatMap(({ members }) => ofType(members, 'FunctionDefinition'))
    .find(({ kind, isImplemented }) => kind === 'fallback' && isImplemented);
  if (fallback)
    return refusal(
      'observed',
      `a call of its getter would then run the fallback function at ${fallback.file.cite(fallback)}`,
      fallback,
    );

  // Before 0.6.0 a state variable could hide another.
  const hidden = derivedContractsOf(program, contract)
    .flatMap((derived) => {
      const { contracts } = lineageOf(program, derived);
      return contracts.slice(contracts.indexOf(contract) + 1);
    })
    .flatMap(({ members }) => ofType(members, 'VariableDeclaration'))
    .find((other) => other.name === name && other.visibility === 'public');
  if (hidden)
    return refusal(
      'observed',
      `a call of its getter would then read the variable at ${hidden.file.cite(hidden)}`,
      hidden,
    );

  const id = contract.kind === 'abstract' ? useOfTypeInfo(program, [contract], 'interfaceId') : undefined;
  if (id) return refusal('observed', `its getter is part of the \`interfaceId\` at ${id.file.cite(id)}`, id);

  const selector = (keccakOf(Buffer.from(`${name}()`)) >> 224n).toString(16).padStart(8, '0');
  for (const file of inOrder(filesContaining(program, name), filesWithSelector(program, selector))) {
    const use =
      (file.mentions(name) ? getterUseIn(program, file, name) : undefined) ??
      selectorsIn(file).find(({ text }) => text.includes(`${name}()`) || text.toLowerCase().includes(selector));
    if (!use) continue;
    const cause = program.sourceOf(file).role === 'support' ? 'test' : 'observed';
    return refusal(cause, `${file.cite(use)} may rely on its getter`);
  }
  const [inScript] = scriptsOf(program)
    .flatMap((script) => program.textOf(script) ?? [])
    .flatMap((file) => spanOfPhrase(file, name));
  if (inScript) return refusal('test', `${inScript.file.cite(inScript)} may rely on its getter`);
  const broken = brokenFileNaming(program, name);
  return broken ? refusal('unresolved', `${broken} may call its getter, but does not parse`) : undefined;
}

/** A function of this name, such as an interface declares, or a member of this name on what may be a contract. */
function getterUseIn(program: Program, file: SourceFile, name: string): { start: number; end: number } | undefined {
  const { tokens } = file;
  return (
    tokens.find(({ text }, index) => text === name && tokens[index - 1]?.text === 'function') ??
    file.find('MemberAccess', [`. ${name}`]).find(({ memberName, expression, parent }) => {
      if (memberName !== name) return false;
      const isSelector = parent?.type === 'MemberAccess' && parent.memberName === 'selector';
      return isSelector || !['typeName', 'struct', 'module'].includes(typeOf(program, expression)?.kind ?? '');
    })
  );
}
