// A transform that is wrong on purpose, for the fuzzer to catch.
import { code, defineTransform, fix, replace } from '#src/toolkit.js';

export default defineTransform({
  id: 'careless',
  effect: 'none',
  summary: 'Turn every struct copy into a pointer, whatever happens to it.',
  *run(file) {
    for (const { variables, initialValue } of file.find('VariableDeclarationStatement')) {
      const [copy] = variables;
      if (copy?.storageLocation !== 'memory' || !/^(main|backup|registry|stock)/.test(file.textOf(initialValue)))
        continue;
      yield fix(copy, 'point at it', replace(copy, code`Item storage ${copy.name}`));
    }
  },
});
