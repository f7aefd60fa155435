import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.{ts,tsx}', 'src/testing/**'];
const PORTABLE_LAYERS = 'src/{source,ir,syntax,analysis,print,steps,graph,lint,plugins,engine}/**';
const HOST_GLOBALS = ['window', 'document', 'navigator', 'location', 'localStorage', 'self', 'process', 'Buffer'];
const GRAMMAR_GLOBALS = 'alias blank choice field grammar optional prec repeat repeat1 reserved seq sym token';

export default defineConfig(
  globalIgnores(['.bench', 'dist', 'lib', 'wasm/src', 'test-results', 'playwright-report']),
  js.configs.recommended,
  typescript.configs.strict,
  {
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  { files: [PORTABLE_LAYERS], ignores: TESTS, rules: { 'no-restricted-globals': ['error', ...HOST_GLOBALS] } },
  { files: ['src/app/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ['wasm/**/*.js'],
    languageOptions: { globals: Object.fromEntries(GRAMMAR_GLOBALS.split(' ').map((name) => [name, 'readonly'])) },
  },
);
