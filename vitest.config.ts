import { defaultExclude, defineConfig } from 'vitest/config';

export default defineConfig({
  // One copy of graphql: Vite would pick its ES build for our sources, while Apollo and Pothos load the CommonJS one.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['{packages,apps,test}/**/*.test.{ts,tsx}'],
    exclude: [...defaultExclude, '**/.next/**', 'test/install/**'],
    // Many tests mostly wait for other processes, so no core is held back.
    maxWorkers: '100%',
    globalSetup: ['packages/store/src/postgres/testing/global-setup.ts'],
    // A guard against hangs only: speed is measured in benchmarks, never here.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
