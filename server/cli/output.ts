import { fstatSync, writeSync } from 'node:fs';
import { reasonOf } from '../node/read-file';
import { CommandError, EXIT } from './command';

export const STDOUT = 1;
export const STDERR = 2;
const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

/** False once nobody is reading. */
export function printOut(text: string): boolean {
  return write(STDOUT, `${text}\n`);
}

export function writeOut(bytes: Uint8Array): void {
  write(STDOUT, bytes);
}

export function printError(text: string): void {
  write(STDERR, `${text}\n`);
}

/** Colours text when standard output is a terminal that wants it. */
export function painter(): Paint {
  let wantsColour: boolean | undefined;
  return (colour, text) => {
    wantsColour ??= isTerminal(STDOUT) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
    return wantsColour ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
  };
}

/** Asking loads Node's streams and sockets, so ask only when the answer matters. */
export function isTerminal(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice() && process.getBuiltinModule('node:tty').isatty(descriptor);
}

/** Avoids setting up `process.stdout`, which is slow next to a small command, unless Windows' console must convert the text. */
function write(descriptor: number, data: string | Uint8Array): boolean {
  if (process.platform === 'win32' && isTerminal(descriptor)) {
    (descriptor === STDOUT ? process.stdout : process.stderr).write(data);
    return true;
  }
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader has had enough, as `head` does. The exit code still tells the outcome.
      if (code === 'EPIPE' || code === 'EOF') return false;
      if (code !== 'EAGAIN') {
        if (descriptor === STDERR) return false;
        throw new CommandError(`cannot write the output: ${reasonOf(error)}`, EXIT.usage);
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
  return true;
}
