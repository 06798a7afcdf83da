import { fstatSync, statSync } from 'node:fs';
import { printable } from '../../shared/bytes/text';
import { reasonOf } from '../node/read-file';
import { writeAtomically } from '../node/write-atomically';
import { CommandError, EXIT, type Invocation } from './command';
import { printError, printOut, STDOUT } from './output';

/** The path that `-o` names. */
export function destinationOf(invocation: Invocation, kind: 'file' | 'folder'): string {
  const path = invocation.option('output');
  if (!path || path === '-') throw invocation.wrongUsage(`-o needs a ${kind} to write`);
  return path;
}

export async function writeBundle(path: string, bytes: Uint8Array): Promise<void> {
  await writeAtomically(path, bytes).catch((error: unknown) => {
    throw new CommandError(`cannot write ${printable(path)}: ${reasonOf(error)}`, EXIT.usage);
  });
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
