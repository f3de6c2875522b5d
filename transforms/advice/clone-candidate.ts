import { defineAdvice, heuristics, semantics, tree } from '../../src/toolkit.js';
import type { ContractDefinition, Program, SourceFile } from '../../src/toolkit.js';

// Below this, about 500 bytes of code, a few dozen calls through a clone use up the saving.
const MIN_TOKENS = 100;

export default defineAdvice({
  id: 'clone-candidate',
  summary: 'A function deploys a whole contract with `new` each time.',
  description: `
    \`new\` pays 200 gas for each byte of the child's code, every time, and the child's code also counts towards the
    factory's own size limit. An EIP-1167 clone of one implementation is 45 bytes.

    The price is a \`delegatecall\` of about 2,700 gas in each transaction that uses the clone, and an initializer in
    place of the constructor and its immutables. So clones suit children that are many and seldom called.

    It keeps quiet about set-up code, a child that is a proxy already, and a very small one.`,

  *run(file, program) {
    for (const call of file.find('FunctionCall', creationsIn(file))) {
      const callable = tree.callableOf(call);
      const callee = callable && !heuristics.runsOnce(callable) ? semantics.calleeOf(program, call) : undefined;
      const child = callee?.kind === 'creation' ? callee.contract : undefined;
      if (!child || !isWorthCloning(program, child)) continue;
      yield {
        at: call,
        message:
          `each call deploys all of ${child.name}, at 200 gas a byte; if there are many and each is seldom called, ` +
          'deploy one and make 45-byte EIP-1167 clones of it',
      };
    }
  },
});

/** Hints that pass over `new bytes(n)` and `new T[](n)`. */
function creationsIn(file: SourceFile): string[] {
  const words = file.mentions('new') ? semantics.tokenTextsOf(file.unit) : [];
  return words.flatMap((word, at) => {
    const name = words[at + 1] ?? '';
    return word === 'new' && name !== 'bytes' && name !== 'string' && words[at + 2] !== '[' ? `new ${name}` : [];
  });
}

function isWorthCloning(program: Program, child: ContractDefinition): boolean {
  const { contracts } = semantics.lineageOf(program, child);
  const words = contracts.filter(({ kind }) => kind !== 'interface').flatMap(semantics.tokenTextsOf);
  return (
    words.length >= MIN_TOKENS &&
    !words.includes('delegatecall') &&
    !contracts.some(({ name }) => /Proxy|Beacon/.test(name))
  );
}
