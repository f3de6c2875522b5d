import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const LAYERS = ['syntax', 'project', 'analysis', 'rewrite', 'verify', 'report', 'bot', 'cli'];

function restrict({ above, mayReadDisk }) {
  const message = 'Ask through src/project/disk.ts, so that the cache of results sees it.';
  const paths = mayReadDisk ? [] : [{ name: 'node:fs', message }];
  const patterns = above.map((layer) => ({ regex: `^(\\.\\./)+${layer}/`, message: 'Nothing imports upward.' }));
  return { 'no-restricted-imports': ['error', { paths, patterns }] };
}

export default tseslint.config(
  { ignores: ['dist/', 'fixtures/', 'test/first-release/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'no-console': 'error',
    },
  },
  // Imports run one way: each layer may import only those before it.
  ...LAYERS.map((layer, index) => ({
    files: [`src/${layer}/**/*.ts`],
    rules: restrict({ above: LAYERS.slice(index + 1), mayReadDisk: index >= LAYERS.indexOf('verify') }),
  })),
  {
    files: ['src/syntax/parser.ts', 'src/project/{observations,cache,write,own-package}.ts'],
    rules: restrict({ above: LAYERS.slice(2), mayReadDisk: true }),
  },
);
