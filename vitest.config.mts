import { defineConfig } from 'vitest/config';

// Timeouts only catch hangs; speed is measured by `npm run bench`.
const project = (name, options = {}) => ({
  test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: 120_000, hookTimeout: 300_000, ...options },
});
const eventually = { expect: { poll: { timeout: 30_000 } } };

export default defineConfig({
  test: {
    globalSetup: 'test/unit/machine/setup.ts',
    projects: [
      project('unit'),
      project('cli'),
      project('protocol', eventually),
      project('editor', { ...eventually, fileParallelism: false, sequence: { groupOrder: 1 } }),
    ],
  },
});
