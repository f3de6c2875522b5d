import {
  code,
  cost,
  declarations,
  defineTransform,
  edit,
  effects,
  fix,
  isRefusal,
  refusal,
  semantics,
  skip,
  tree,
} from '../src/toolkit.js';
import type { Checks, Compiler, Edit, ModifierDefinition, NodeType, Program, Statement } from '../src/toolkit.js';
import type { VariableDeclaration, Verdict } from '../src/toolkit.js';

export default defineTransform({
  id: 'modifier-to-function',
  effect: 'none',
  group: 'size',
  summary: 'Move the checks of a modifier that is used several times into one function.',
  description: `
    The compiler pastes a modifier into each function that uses it. With the statements before \`_\` in a private
    function, only a call is pasted, at the price of a jump on each call. Code after \`_\` stays where it is.

    It leaves checks that hold a \`return\`, a local or a changed parameter that lives across \`_\`, and a modifier that is
    too small or too seldom used for the contract to shrink.`,
  lintRules: ['unwrapped-modifier-logic'],

  *run(file, program) {
    if (!file.mentions('modifier')) return;
    for (const contract of file.contracts) {
      for (const modifier of tree.ofType(contract.members, 'ModifierDefinition')) {
        const uses = declarations.usesOfModifier(program, modifier);
        const statements = uses.some((count) => count > 1) ? beforePlaceholder(modifier) : [];
        if (statements.every((statement) => isPlainCall(program, statement))) continue;

        const gap = semantics.gapInFamily(program, contract);
        const checks = gap ? refusal('unresolved', gap) : declarations.checksOf(program, modifier, statements);
        const name = namesFor(modifier.name).find((candidate) =>
          semantics.isFreeForMember(program, candidate, contract),
        );
        if (isRefusal(checks) || !name) {
          yield skip(
            modifier,
            isRefusal(checks) ? checks : refusal('name', 'every good name for the function is taken'),
          );
          continue;
        }
        const noGain = cost.lackOfGain(program, file, (compiler) =>
          gainOf(program, statements, Math.min(...uses), compiler),
        );
        const message = `\`${modifier.name}\` is pasted in ${Math.max(...uses)} times; \`${name}\` is there once`;
        // Of two modifiers that would take the same name, the second waits and then picks another.
        const rivals = semantics
          .familyOf(program, contract)
          .flatMap(({ members }) => tree.ofType(members, 'ModifierDefinition'))
          .filter((other) => namesFor(other.name).includes(name));
        const claims = [...rivals, ...(checks.mutability === 'pure' ? variablesIn(program, statements) : [])];
        yield fix(modifier, message, extraction(modifier, statements, name, checks), { noGain, claims });
      }
    }
  },
});

function beforePlaceholder({ body }: ModifierDefinition): Statement[] {
  const statements = body?.statements ?? [];
  const index = statements.findIndex((statement) =>
    tree.findAll(statement, 'Identifier').some(({ name }) => name === '_'),
  );
  return statements.slice(0, Math.max(0, index));
}

function isPlainCall(program: Program, statement: Statement): boolean {
  const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  return call?.type === 'FunctionCall' && semantics.calleeOf(program, call).kind === 'internal';
}

/** A `pure` function could not read a constant that another fix makes immutable in the same pass. */
function variablesIn(program: Program, statements: readonly Statement[]): VariableDeclaration[] {
  return [...effects.trace(program, statements)].flatMap((effect) => (effect.kind === 'uses' ? effect.variable : []));
}

function namesFor(modifier: string): string[] {
  const stem = modifier.replace(/^_*(only(?=[A-Z]))?/, '');
  const plain = modifier.replace(/^_*/, '_');
  const check = `_check${stem.charAt(0).toUpperCase()}${stem.slice(1)}`;
  return [...(/^_*only/.test(modifier) ? [check] : []), plain, check, `${plain}Checks`];
}

/** A call takes about ten bytes, so the checks must be well above that: revert data, or a look at the state. */
function gainOf(program: Program, statements: readonly Statement[], uses: number, { viaIR }: Compiler): Verdict {
  const has = (...types: NodeType[]): boolean => statements.some((node) => tree.findAll(node, ...types).length > 0);
  const hasString = has('StringLiteral');
  const isGuard = has('IfStatement', 'FunctionCall');
  const usesState = [...effects.trace(program, statements)].some((effect) =>
    effect.kind === 'uses' ? effect.variable.mutability !== 'constant' : effect.kind.startsWith('calls'),
  );
  const pays = viaIR
    ? hasString || (usesState && isGuard && uses > 2)
    : hasString || has('RevertStatement') || (usesState && (isGuard || uses > 2));
  if (uses === 1) return { costs: 'a contract that uses it only once would grow' };
  return pays ? 'saves' : { costs: 'the calls would take about as much code as the checks do' };
}

function extraction(modifier: ModifierDefinition, statements: Statement[], name: string, checks: Checks): Edit[] {
  const { file } = modifier;
  const [first = modifier, last = first] = [statements[0], statements.at(-1)];
  const moved = { file, start: edit.startWithComments(first), end: edit.endWithComments(file, last) };
  const { parameters, mutability } = checks;
  const header = code`function ${name}(${edit.joined(parameters, ', ')}) private${mutability === 'nonpayable' ? '' : ` ${mutability}`}`;
  const definition = code`\n\n${header} {\n\t${moved}\n}`;
  const call = `${name}(${parameters.map((parameter) => parameter.name).join(', ')});`;
  return [
    edit.replace(moved, call),
    edit.insert(
      file,
      edit.endWithComments(file, modifier),
      edit.indented(file, file.indentAt(modifier.start), definition),
    ),
  ];
}
