import { parseArgs } from 'node:util';
import { dagPeer, ourselves, ternaryPeer, type Attempt, type Contender } from './evaluation-contenders';
import { listWorkloads, PRELUDE, type NamedWorkload } from './evaluation-workloads';
import { CLI, EMPTY_NODE, printRow, timed, timedWithPeak } from './timing';

const OPTIONS = {
  /** NAME=COMMAND. The command is split at spaces, reads a ternary tree a line, and prints the result. */
  peer: { type: 'string', multiple: true, default: [] as string[] },
  /** Likewise, for a command that reduces .dag files. */
  'dag-peer': { type: 'string', multiple: true, default: [] as string[] },
  /** A file or folder of further workloads. */
  workloads: { type: 'string', multiple: true, default: [] as string[] },
  /** A regular expression for the names of the workloads to run. */
  only: { type: 'string', default: '' },
  runs: { type: 'string', default: '5' },
  /** Seconds after which a run counts as failed. */
  timeout: { type: 'string', default: '60' },
  /** A ratio counts towards the mean only if the fastest peer takes more seconds than this. */
  over: { type: 'string', default: '0' },
} as const;

/** Looks at every number in turn, and keeps none. */
const LONG_RUN = String.raw`foldr (\n rest. if (equal n n) rest 0) 0 (from 1)`;

interface Rules {
  readonly runs: number;
  readonly timeoutSeconds: number;
  readonly overSeconds: number;
}

/** The best time of each, or Infinity for one that fails. They take turns, so that a busy spell slows them alike. */
function race(name: string, attempts: (Attempt | undefined)[], { runs, timeoutSeconds }: Rules): number[] {
  const times = attempts.map((): number[] => []);
  let agreed: string | undefined;
  for (let round = 0; round < runs; round++) {
    attempts.forEach((attempt, index) => {
      if (!attempt || times[index]!.length < round) return;
      const { seconds, status, stdout, stderr } = timed(attempt.command, attempt.input, timeoutSeconds);
      const result = status === 0 ? attempt.result(stdout) : undefined;
      if (result === undefined && index === 0) throw new Error(`${name} failed. ${stderr}`);
      if (result === undefined) return;
      if (result !== (agreed ??= result)) throw new Error(`${attempt.command.join(' ')} disagrees about ${name}.`);
      times[index]!.push(seconds);
    });
  }
  return times.map((some) => Math.min(...some));
}

/** The first contender is ours. */
function compare(contenders: Contender[], workloads: NamedWorkload[], rules: Rules): void {
  const figure = (value: number) => (Number.isFinite(value) && value > 0 ? value.toFixed(3) : '-');
  printRow('seconds', [...contenders.map(({ name }) => name), '÷ fastest peer']);
  const ratios = workloads.flatMap(([name, prepare]) => {
    const workload = prepare();
    const attempts = contenders.map((contender) => contender.attempt(workload));
    const times = race(name, attempts, rules);
    const fastest = Math.min(...times.slice(1));
    const ratio = times[0]! / fastest;
    printRow(name, [...times, ratio].map(figure));
    return ratio > 0 && fastest > rules.overSeconds ? { name, ratio } : [];
  });
  if (ratios.length === 0) return;
  const mean = Math.exp(ratios.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / ratios.length);
  const worst = ratios.reduce((a, b) => (b.ratio > a.ratio ? b : a));
  console.log(
    `Geometric mean of ${ratios.length} ratios: ${figure(mean)}. Worst: ${figure(worst.ratio)}, ${worst.name}.`,
  );
}

function measureLongRun(): void {
  const command = [process.execPath, CLI, 'eval', PRELUDE, '--max-steps', '1000000000', '--export', 'id', LONG_RUN];
  const { seconds, stderr, peak } = timedWithPeak(command);
  if (!stderr.includes('--max-steps')) throw new Error(`The long run did not reach its step limit. ${stderr}`);
  console.log(
    `A billion steps along an endless list: ${seconds.toFixed(2)} s, ${Math.round(peak / 1e6)} MB at the peak.`,
  );
}

/** Times whole runs of the built `arboricx eval` against peers. */
export function benchEvaluation(args: string[], scratch: string): void {
  const { values } = parseArgs({ args, options: OPTIONS });
  const runs = Number(values.runs);
  const only = new RegExp(values.only);
  const workloads = listWorkloads(values.workloads, scratch).filter(([name]) => only.test(name));
  const peers = [...values.peer.map(ternaryPeer), ...values['dag-peer'].map((option) => dagPeer(option, scratch))];
  const rules = { runs, timeoutSeconds: Number(values.timeout), overSeconds: Number(values.over) };
  compare([ourselves(scratch), ...peers], workloads, rules);
  const startUp = Array.from({ length: runs }, () => timed(EMPTY_NODE).seconds);
  console.log(`An empty Node process: ${Math.min(...startUp).toFixed(3)} s.`);
  measureLongRun();
}
