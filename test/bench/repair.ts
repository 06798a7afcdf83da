import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { largeBundle } from '../support/large-bundles';
import { CLI, medians, printRow } from './timing';

const MIDDLE = 50_000_000;

function flip(bytes: Buffer, count: number): Buffer {
  for (let index = 0; index < count; index++) bytes[MIDDLE + 40_009 * index]! ^= 1;
  return bytes;
}

/** Each with the exit code that `repair` must give. */
const DAMAGE: Record<string, [(bytes: Buffer) => Buffer, number]> = {
  'one bit': [(bytes) => flip(bytes, 1), 0],
  'a bit in each of 1,000 nodes': [(bytes) => flip(bytes, 1000), 0],
  'line ends converted': [(bytes) => Buffer.from(bytes.toString('latin1').replaceAll('\n', '\r\n'), 'latin1'), 0],
  '512 zeros, no proof': [(bytes) => bytes.fill(0, MIDDLE, MIDDLE + 512), 1],
};

export function benchRepair(_: string[], scratch: string): void {
  const original = largeBundle(1_000_000);
  const file = join(scratch, 'damaged');
  printRow('repair, 1,000,000 nodes', ['seconds']);
  for (const [name, [damage, status]] of Object.entries(DAMAGE)) {
    writeFileSync(file, damage(Buffer.from(original)));
    const command = [process.execPath, CLI, 'repair', file, '-o', join(scratch, 'repaired')];
    printRow(name, [medians([{ command, status }], 3)[0]!.toFixed(1)]);
  }
}
