import { fstatSync, writeSync } from 'node:fs';

const STDOUT = 1;
const STDERR = 2;
const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

export function printOut(text: string): void {
  write(STDOUT, `${text}\n`);
}

export function printError(text: string): void {
  write(STDERR, `${text}\n`);
}

/** Colours text when standard output is a terminal that wants it. */
export function painter(): Paint {
  const wantsColour = isDevice(STDOUT) && process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return (colour, text) => (wantsColour ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text);
}

function isDevice(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice();
}

/** Avoids setting up `process.stdout`, which is slow next to a small command, unless a console must convert the text. */
function write(descriptor: number, text: string): void {
  if (isDevice(descriptor)) {
    (descriptor === STDOUT ? process.stdout : process.stderr).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader has had enough, as `head` does. The exit code still tells the outcome.
      if (code === 'EPIPE' || code === 'EOF') return;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
