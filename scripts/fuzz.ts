import spawn from 'cross-spawn';
import { parseArgs } from 'node:util';
import { ROOT } from './paths';

const { values, positionals } = parseArgs({
  options: { seconds: { type: 'string', default: '60' } },
  allowPositionals: true,
});

// A failing property prints its seed and its smallest input, which then becomes an ordinary test.
const args = [
  'exec',
  '--',
  'vitest',
  'run',
  '--project',
  'unit',
  '--testTimeout=0',
  ...(positionals.length > 0 ? positionals : ['.fuzz.']),
];
const env = { ...process.env, ARBORICX_FUZZ_SECONDS: values.seconds };
process.exitCode = spawn.sync('npm', args, { cwd: ROOT, env, stdio: 'inherit' }).status ?? 1;
