import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { PRELUDE } from './evaluation-workloads';
import { CLI, medians, printRow, timedWithPeak } from './timing';

const OPTIONS = {
  /** The qr.dag of lambada, whose `Qr.create "Hi"` is then timed too, as it is and packed. */
  qr: { type: 'string' },
  runs: { type: 'string', default: '5' },
} as const;

/** Makes calls for ever, and keeps nothing. */
const ENDLESS = String.raw`foldr (\n rest. if (equal n n) rest 0) 0 (from 1)`;

const arboricx = (...args: string[]) => [process.execPath, CLI, ...args];

/** Times `profile` and `calls --of` against `eval`, and measures their memory as the calls grow tenfold. */
export function benchCalls(args: string[], scratch: string): void {
  const { values } = parseArgs({ args, options: OPTIONS });
  const workloads = [{ name: 'factorial 30', run: [PRELUDE, '-e', 'factorial', '30'], of: 'mul' }];
  if (values.qr) {
    const bundle = join(scratch, 'qr.arboricx');
    medians([{ command: arboricx('pack', values.qr, '-o', bundle) }], 1);
    const call = ['-e', 'Qr.create', '--string', 'Hi'];
    workloads.push(
      { name: 'Qr.create "Hi"', run: [values.qr, ...call], of: 'Qr.gf_mul' },
      { name: 'Qr.create "Hi", packed', run: [bundle, ...call], of: 'Qr.gf_mul' },
    );
  }
  printRow('seconds', ['eval', 'profile', '÷ eval', 'calls --of', '÷ eval']);
  for (const { name, run, of } of workloads) {
    const commands = [['eval'], ['profile'], ['calls', '--of', of]].map((verb) => ({
      command: arboricx(...verb, ...run),
    }));
    const [plain, ...watched] = medians(commands, Number(values.runs)) as [number, ...number[]];
    printRow(name, [plain.toFixed(2), ...watched.flatMap((time) => [time.toFixed(2), (time / plain).toFixed(1)])]);
  }
  printRow('peak MB, along an endless list', ['profile', 'calls --of']);
  for (const steps of ['1e7', '1e8']) {
    const peaks = [['profile'], ['calls', '--of', 'succ']].map((verb) => {
      const { status, stderr, peak } = timedWithPeak(
        arboricx(...verb, PRELUDE, '--max-steps', steps, '-e', 'id', ENDLESS),
      );
      if (status !== 3) throw new Error(`The endless run did not reach its limit. ${stderr}`);
      return (peak / 1e6).toFixed(0);
    });
    printRow(`${steps} steps`, peaks);
  }
}
