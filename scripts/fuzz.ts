import { parseArgs } from 'node:util';
import { runVitest } from './run-vitest';

const { values, positionals } = parseArgs({
  options: { seconds: { type: 'string', default: '60' } },
  allowPositionals: true,
});

// A failing property prints its seed and its smallest input, which then becomes an ordinary test.
const args = [
  '--project',
  'unit',
  '--project',
  'protocol',
  '--testTimeout=0',
  ...(positionals.length > 0 ? positionals : ['.fuzz.', 'unit/machine/', 'unit/calls/', 'unit/lamb/', 'unit/program/']),
];
process.exitCode = runVitest(args, { ...process.env, ARBORICX_FUZZ_SECONDS: values.seconds });
