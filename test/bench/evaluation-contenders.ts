import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { arboricx, type Workload } from './evaluation-workloads';
import { CLI } from './timing';

/** One whole process. */
export interface Attempt {
  readonly command: string[];
  readonly input?: string;
  /** Its result in a form that can be compared, or undefined if it gave none. This is not timed. */
  result(stdout: string): string | undefined;
}

export interface Contender {
  readonly name: string;
  /** Undefined for a workload of a kind that it does not take. */
  attempt(workload: Workload): Attempt | undefined;
}

/** Bundles are canonical, so equal trees give equal files. */
const digestOf = (bundle: string) => createHash('sha256').update(readFileSync(bundle)).digest('hex');

export function ourselves(scratch: string): Contender {
  const output = join(scratch, 'result.arboricx');
  return {
    name: 'arboricx',
    attempt: (workload) =>
      'dag' in workload
        ? { command: [process.execPath, CLI, 'pack', workload.dag, '-o', output], result: () => digestOf(output) }
        : {
            command: [process.execPath, CLI, 'eval', workload.bundle, '--format', 'ternary', ...workload.args],
            result: (stdout) => stdout.trim(),
          },
  };
}

function split(option: string): { name: string; command: string[] } {
  const [, name, command] = /^([^=]+)=(.+)$/.exec(option) ?? [];
  if (!name || !command) throw new Error(`A peer is given as NAME=COMMAND, not "${option}".`);
  return { name, command: command.trim().split(/\s+/) };
}

/** A command that reads a ternary tree a line, applies the first to the rest, and prints the result. */
export function ternaryPeer(option: string): Contender {
  const { name, command } = split(option);
  return {
    name,
    attempt: (workload) =>
      'trees' in workload
        ? { command, input: `${workload.trees.join('\n')}\n`, result: (stdout) => stdout.trim() }
        : undefined,
  };
}

/** A command that takes the requests of tree-calculus's `runner -s`. */
export function dagPeer(option: string, scratch: string): Contender {
  const { name, command } = split(option);
  const empty = join(scratch, 'empty.dag');
  const answer = join(scratch, 'answer.dag');
  const bundle = join(scratch, 'answer.arboricx');
  writeFileSync(empty, '');

  function result(stdout: string): string | undefined {
    const [, dag] = /^ok\ndata \d+\n(.*)ok\n$/s.exec(stdout) ?? [];
    if (dag === undefined) return undefined;
    writeFileSync(answer, dag);
    arboricx('pack', answer, '-o', bundle);
    return digestOf(bundle);
  }

  return {
    name,
    attempt(workload) {
      if (!('dag' in workload)) return undefined;
      const text = readFileSync(workload.dag, 'utf8');
      return { command, input: `load ${empty}\nreduce dag ${Buffer.byteLength(text)}\n${text}quit\n`, result };
    },
  };
}
