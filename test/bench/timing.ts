import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { DIST } from '../../scripts/paths';

export const CLI = join(DIST, 'arboricx.js');
export const EMPTY_NODE = [process.execPath, join(__dirname, 'empty.cjs')];

// With extra certificates every Node process starts much later, which would flatter each ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function timed([program, ...args]: string[], input = '', timeoutSeconds = 120) {
  const options = { input, env, encoding: 'utf8', maxBuffer: 2 ** 28, timeout: timeoutSeconds * 1000 } as const;
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program!, args, options);
  return { seconds: (performance.now() - started) / 1000, status, stdout, stderr };
}

/** Runs a Node program, and adds its peak resident memory in bytes. */
export function timedWithPeak([node, ...args]: string[]) {
  const run = timed([node!, '--require', join(__dirname, 'print-peak.cjs'), ...args]);
  return { ...run, peak: 1024 * Number(run.stderr.trim().split('\n').at(-1)) };
}

export function percentile(values: number[], share: number): number {
  return [...values].sort((a, b) => a - b)[Math.ceil(share * values.length) - 1]!;
}

/** The median seconds of each command. They take turns, so that a busy spell slows them alike. */
export function medians(commands: { command: string[]; status?: number }[], runs: number): number[] {
  const rounds = Array.from({ length: runs }, () =>
    commands.map(({ command, status = 0 }) => {
      const run = timed(command);
      if (run.status !== status) throw new Error(`${command.join(' ')} ended with ${run.status}. ${run.stderr}`);
      return run.seconds;
    }),
  );
  return commands.map((_, index) =>
    percentile(
      rounds.map((round) => round[index]!),
      0.5,
    ),
  );
}

export function printRow(name: string, cells: string[]): void {
  console.log(name.padEnd(30) + cells.map((cell) => cell.padStart(16)).join(''));
}
