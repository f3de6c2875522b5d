import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import imports from './scripts/import-rules.js';

const root = import.meta.dirname;
const ANALYSIS = 'program semantics layout effects flow cost reverts declarations heuristics'.split(' ');

/** Imports run one way: each layer may import only those before it. */
const LAYERS = [
  'src/syntax',
  'src/project',
  ...ANALYSIS.map((folder) => `src/analysis/${folder}`),
  'src/rewrite',
  'src/toolkit',
  'transforms',
  'src/verify',
  'src/report',
  'src/pipeline',
  'src/bot',
  'src/testing',
  'src/index',
  'src/cli',
];

export default tseslint.config(
  { ignores: ['dist/', 'fixtures/', 'test/first-release/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: root } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'no-console': 'error',
    },
  },
  {
    files: ['{src,transforms}/**/*.ts'],
    plugins: { imports },
    rules: {
      // A built-in transform sees what a plug-in sees.
      'imports/no-upward': ['error', { root, layers: LAYERS, doors: { transforms: ['src/toolkit.ts'] } }],
      // Names and types are mutually recursive in Solidity itself.
      'imports/no-circle': ['error', { root, except: ['src/analysis/semantics'] }],
    },
  },
  {
    files: ['src/{syntax,project,analysis,rewrite,toolkit}/**/*.ts', 'transforms/**/*.ts'],
    ignores: ['src/syntax/parser.ts', 'src/project/{observations,cache,write,own-package}.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { name: 'node:fs', message: 'Ask through src/project/disk.ts, so that the cache of results sees it.' },
      ],
    },
  },
);
