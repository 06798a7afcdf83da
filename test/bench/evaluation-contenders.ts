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

/** Bundles are canonical, so texts of equal trees give equal files. */
function digestOf(dag: string, scratch: string): string {
  const [text, bundle] = [join(scratch, 'answer.dag'), join(scratch, 'answer.arboricx')];
  writeFileSync(text, dag);
  arboricx('pack', text, '-o', bundle);
  return createHash('sha256').update(readFileSync(bundle)).digest('hex');
}

export function ourselves(scratch: string): Contender {
  return {
    name: 'arboricx',
    attempt: (workload) =>
      'dag' in workload
        ? {
            command: [process.execPath, CLI, 'eval', workload.dag, '--format', 'dag'],
            result: (stdout) => digestOf(stdout, scratch),
          }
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
  writeFileSync(empty, '');

  function result(stdout: string): string | undefined {
    const [, dag] = /^ok\ndata \d+\n(.*)ok\n$/s.exec(stdout) ?? [];
    return dag === undefined ? undefined : digestOf(dag, scratch);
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
