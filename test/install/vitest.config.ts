import { defineConfig } from 'vitest/config';

// Apart from the other tests, since these download packages and rebuild.
export default defineConfig({
  test: { include: ['test/install/*.test.ts'], fileParallelism: false, testTimeout: 900_000, hookTimeout: 600_000 },
});
