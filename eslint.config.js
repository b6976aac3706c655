import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Imports point one way: apps → store, formats, solver → market → model. */
function mayImport(folder, packages, { pure = false, banned = [] } = {}) {
  const patterns = [
    {
      group: ['@stackelgrid/*', ...packages.map((name) => `!@stackelgrid/${name}`)],
      message: `${folder} may import only these workspace packages: ${packages.join(', ') || 'none'}.`,
    },
  ];
  if (pure) patterns.push({ group: ['node:*'], message: `${folder} does no I/O and must also run in a browser.` });
  return {
    files: [`${folder}/**/*.{ts,tsx}`],
    ignores: ['**/*.test.{ts,tsx}', '**/testing/**'],
    rules: { 'no-restricted-imports': ['error', { patterns, paths: banned }] },
  };
}

export default defineConfig(
  {
    ignores: [
      '**/dist/',
      '**/.next/',
      '**/generated/',
      '**/next-env.d.ts',
      'test-results/',
      'playwright-report/',
      'stackelgrid-data/',
    ],
  },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['apps/web/**/*.{ts,tsx}'],
    languageOptions: { globals: globals.browser },
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  mayImport('packages/model', [], { pure: true }),
  mayImport('packages/market', ['model'], { pure: true }),
  mayImport('packages/solver', ['model', 'market'], { pure: true }),
  mayImport('packages/solver/src/threads', ['model']),
  mayImport('packages/formats', ['model', 'market']),
  mayImport('packages/store', ['model']),
  mayImport('apps/api', ['model', 'formats', 'store']),
  mayImport('apps/worker', ['model', 'solver', 'store']),
  mayImport('packages/formats/src/tables', ['model'], { pure: true }),
  mayImport('apps/web', ['model', 'formats', 'formats/tables'], { banned: ['@stackelgrid/formats'] }),
);
