import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

// Set by scripts/run-vitest.ts when it reaches the clone through a link.
const execArgv = process.execArgv.filter((flag) => flag.startsWith('--preserve-symlinks'));
const resolve = { preserveSymlinks: execArgv.length > 0 };

// Timeouts only catch hangs; speed is measured by `npm run bench`.
const project = (name, options = {}) => ({
  resolve,
  test: {
    name,
    execArgv,
    include: [`test/${name}/**/*.test.ts`],
    tags: [{ name: 'slow', description: 'Takes a second or more, so `npm run test:quick` leaves it out.' }],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    ...options,
  },
});
const eventually = { expect: { poll: { timeout: 30_000 } } };

/** Large files start first. These two are small, but take the longest, and would leave a core idle at the end. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => /editor\/(browser|host-suite)\.test\.ts$/.test(moduleId);
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}

export default defineConfig({
  resolve,
  test: {
    globalSetup: 'test/unit/machine/setup.ts',
    sequence: { sequencer: LongestFirst },
    // By default one core is left idle, which on two is half of them.
    maxWorkers: availableParallelism(),
    projects: [
      project('unit'),
      project('cli'),
      project('protocol', eventually),
      project('editor', {
        ...eventually,
        // One window keeps about one core busy.
        maxWorkers: Math.min(2, availableParallelism()),
        // VS Code's focus and lists have races of their own. A test that needed its second try is marked in the report.
        retry: 1,
        globalSetup: 'test/editor/fetch.ts',
        sequence: { groupOrder: 1 },
      }),
    ],
  },
});
