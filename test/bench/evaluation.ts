import { parseArgs } from 'node:util';
import { PRELUDE, prepareWorkloads, type Workload } from './evaluation-workloads';
import { CLI, EMPTY_NODE, printRow, timed, timedWithPeak } from './timing';

const OPTIONS = {
  /** NAME=COMMAND. The command is split at spaces, reads a ternary tree a line, and prints the result. */
  peer: { type: 'string', multiple: true, default: [] as string[] },
  /** A folder of further workloads. */
  workloads: { type: 'string', multiple: true, default: [] as string[] },
  /** A regular expression for the names of the workloads to run. */
  only: { type: 'string', default: '' },
  runs: { type: 'string', default: '5' },
  /** Seconds after which a run counts as failed. */
  timeout: { type: 'string', default: '10' },
} as const;

/** Looks at every number in turn, and keeps none. */
const LONG_RUN = String.raw`foldr (\n rest. if (equal n n) rest 0) 0 (from 1)`;

interface Contender {
  readonly name: string;
  command(workload: Workload): string[];
}

const ARBORICX: Contender = {
  name: 'arboricx',
  command: ({ bundle, trees }) => [
    ...[process.execPath, CLI, 'eval', bundle, '--format', 'ternary'],
    ...trees.slice(1).map((tree) => `0t${tree}`),
  ],
};

function peerOf(option: string): Contender {
  const [, name, command] = /^([^=]+)=(.+)$/.exec(option) ?? [];
  if (!name || !command) throw new Error(`--peer takes NAME=COMMAND, not "${option}".`);
  return { name, command: () => command.trim().split(/\s+/) };
}

/** The best time of each, or Infinity for one that fails. They take turns, so that a busy spell slows them alike. */
function race(contenders: Contender[], workload: Workload, runs: number, timeoutSeconds: number): number[] {
  const times = contenders.map((): number[] => []);
  let agreed: string | undefined;
  for (let round = 0; round < runs; round++) {
    contenders.forEach((contender, index) => {
      if (times[index]!.length < round) return;
      const { seconds, status, stdout, stderr } = timed(
        contender.command(workload),
        `${workload.trees.join('\n')}\n`,
        timeoutSeconds,
      );
      const output = status === 0 ? stdout.trim() : undefined;
      if (output === undefined && contender === ARBORICX) throw new Error(`${workload.name} failed. ${stderr}`);
      if (output === undefined) return;
      if (output !== (agreed ??= output)) throw new Error(`${contender.name} disagrees about ${workload.name}.`);
      times[index]!.push(seconds);
    });
  }
  return times.map((some) => Math.min(...some));
}

function compare(peers: Contender[], workloads: Workload[], runs: number, timeoutSeconds: number): void {
  const contenders = [ARBORICX, ...peers];
  const figure = (value: number) => (Number.isFinite(value) && value > 0 ? value.toFixed(3) : '-');
  printRow('seconds', [...contenders.map(({ name }) => name), '÷ fastest peer']);
  const ratios = workloads
    .map((workload) => {
      const times = race(contenders, workload, runs, timeoutSeconds);
      const ratio = times[0]! / Math.min(...times.slice(1));
      printRow(workload.name, [...times, ratio].map(figure));
      return ratio;
    })
    .filter((ratio) => ratio > 0);
  if (ratios.length === 0) return;
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`Geometric mean of ${ratios.length} ratios: ${figure(mean)}. Worst: ${figure(Math.max(...ratios))}.`);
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
  const workloads = prepareWorkloads(values.workloads, new RegExp(values.only), scratch);
  compare(values.peer.map(peerOf), workloads, runs, Number(values.timeout));
  const startUp = Array.from({ length: runs }, () => timed(EMPTY_NODE).seconds);
  console.log(`An empty Node process: ${Math.min(...startUp).toFixed(3)} s.`);
  measureLongRun();
}
