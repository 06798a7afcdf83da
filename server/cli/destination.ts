import { fstatSync, realpathSync, statSync } from 'node:fs';
import { printable } from '../../shared/bytes/text';
import { reasonOf } from '../node/read-file';
import { CommandError, EXIT, type Invocation, type OptionSpec } from './command';
import { isTerminal, painter, printError, printOut, STDOUT, writeOut, type Paint } from './output';

/** The path that `-o` names. */
export function destinationOf(invocation: Invocation, kind: 'file' | 'folder'): string {
  const path = invocation.option('output');
  if (!path || path === '-') throw invocation.wrongUsage(`-o needs a ${kind} to write`);
  return path;
}

export async function writeBundle(path: string, bytes: Uint8Array): Promise<void> {
  const { writeAtomically } = await import('../node/write-atomically');
  await writeAtomically(path, bytes).catch((error: unknown) => {
    throw new CommandError(`cannot write ${printable(path)}: ${reasonOf(error)}`, EXIT.usage);
  });
}

export const OUTPUT_OPTION: OptionSpec = {
  value: 'FILE',
  short: 'o',
  help: 'Write to this file, as UTF-8, instead of standard output',
};

/** Where a command's result goes. A file is written whole by `finish`, and not at all if that is not reached. */
export interface Output {
  readonly paint: Paint;
  isTerminal(): boolean;
  /** Adds a line. False once nobody is reading. */
  print(text: string): boolean;
  write(bytes: Uint8Array): void;
  finish(): Promise<void>;
}

/** Standard output, or the file of `OUTPUT_OPTION`, which must be none of `inputs`. */
export function outputOf(invocation: Invocation, inputs: readonly string[]): Output {
  const path = invocation.option('output') ?? '-';
  if (path === '-') {
    const finish = () => Promise.resolve();
    return { isTerminal: () => isTerminal(STDOUT), paint: painter(), print: printOut, write: writeOut, finish };
  }
  if (path === '') throw invocation.wrongUsage('-o needs a file to write');
  const identity = identityOf(path);
  if (identity && inputs.some((input) => identityOf(input) === identity)) {
    throw new CommandError(`${printable(path)} is an input, which -o would replace`, EXIT.usage);
  }
  const parts: Uint8Array[] = [];
  return {
    isTerminal: () => false,
    paint: (_, text) => text,
    print: (text) => parts.push(Buffer.from(`${text}\n`)) > 0,
    write: (bytes) => void parts.push(bytes),
    finish: () => writeBundle(path, Buffer.concat(parts)),
  };
}

/** The same for every name of a regular file. Some file systems number no files. */
function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    if (!stats.isFile()) return undefined;
    return stats.ino === 0n ? realpathSync(path) : `${stats.dev}:${stats.ino}`;
  } catch {
    return undefined;
  }
}

/** Prints on standard output, unless the bundle goes there, as with `-o /dev/stdout`. */
export function reporterFor(path: string | undefined): (text: string) => void {
  try {
    const [target, output] = [statSync(path ?? ''), fstatSync(STDOUT)];
    return target.ino !== 0 && target.ino === output.ino && target.dev === output.dev ? printError : printOut;
  } catch {
    // There is no such file yet.
    return printOut;
  }
}
