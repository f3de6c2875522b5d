import { defineAdvice, semantics, tree } from '../../src/toolkit.js';
import type { ContractDefinition, Measured, Program } from '../../src/toolkit.js';

export default defineAdvice({
  id: 'contract-size',
  summary: 'A contract is near or over the limit of 24,576 bytes.',
  description: `
    Ethereum refuses runtime code above the limit (EIP-170). From nine tenths of it on, this rule lists what would
    shrink the contract:

    - the optimizer, or fewer \`runs\`;
    - a factory of its own for each \`new\`, whose child's code is part of the parent's;
    - a function for the body of a modifier, which is copied into each use;
    - \`private\` for getters that nobody reads;
    - a library with \`public\` functions, or a second contract, for what is seldom called.

    It needs a compiler, so it speaks with \`--write\` and \`--verify\`, about the files that they compile: those that
    change and their importers. \`solfix --verify --only contract-size\` compiles every file. The size is that after the
    run's fixes.`,
  needs: 'size',

  *run(file, program, measured) {
    for (const built of measured.filter(({ path, isNearLimit }) => path === file.path && isNearLimit)) {
      const contract = file.contracts.find(({ name }) => name === built.name);
      if (!contract) continue;
      const [size, margin, limit] = [built.size, Math.abs(built.limit - built.size), built.limit].map((bytes) =>
        bytes.toLocaleString('en'),
      ) as [string, string, string];
      const state = `${size} bytes, ${margin} ${built.size > built.limit ? 'over' : 'under'} the limit of ${limit}`;
      yield {
        at: contract,
        message: `${contract.name} has ${state}; ${remediesFor(program, contract, built).join('; ')}`,
      };
    }
  },
});

function remediesFor(program: Program, contract: ContractDefinition, { compiler }: Measured): string[] {
  const members = semantics.lineageOf(program, contract).contracts.flatMap((next) => next.members);
  const functions = tree.ofType(members, 'FunctionDefinition').filter(({ kind }) => kind !== 'constructor');
  const invocations = functions.flatMap(({ modifiers }) => modifiers);
  const getters = tree.ofType(members, 'VariableDeclaration').filter(({ visibility }) => visibility === 'public');
  const [modifier] = tree
    .ofType(members, 'ModifierDefinition')
    .map((definition) => ({
      name: definition.name,
      uses: invocations.filter(({ name }) => name === definition.name).length,
      tokens: semantics.tokenTextsOf(definition).length,
    }))
    // A short one only calls a function already.
    .filter(({ uses, tokens }) => uses >= 3 && tokens > 20)
    .sort((a, b) => b.uses * b.tokens - a.uses * a.tokens);
  const [child] = functions
    .map(semantics.tokenTextsOf)
    .flatMap((words) =>
      words.filter((word, at) => words[at - 1] === 'new' && /^[A-Z]/.test(word) && words[at + 1] !== '['),
    );
  return [
    !compiler.optimizer && 'turn the optimizer on',
    compiler.optimizer &&
      compiler.runs > 200 &&
      `lower the optimizer’s runs from ${compiler.runs.toLocaleString('en')}`,
    child && `move \`new ${child}\` into a factory`,
    modifier && `move the body of \`${modifier.name}\`, copied ${modifier.uses} times, into a function`,
    getters.length >= 5 && `make those of its ${getters.length} getters private that nobody reads`,
    'move what is seldom called into a library or a second contract',
  ].filter((remedy) => typeof remedy === 'string');
}
