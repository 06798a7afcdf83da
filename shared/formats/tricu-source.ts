import { decodeSource } from '../languages/decode';
import type { Finding } from '../inspection/finding';

const SNIFFED_BYTES = 64;

export const TRICU_SOURCE =
  'This is tricu source, which tricu compiles. Have tricu write a bundle from it, and use that instead.';
export const READ_AS_TREE =
  'This is tricu source, which tricu compiles. Here it is read as a .tree file, where it may mean something else.';

/** A binary file under that name is still taken for what it is. */
export function isTricuSource(fileName: string | undefined, bytes: Uint8Array): boolean {
  return /\.tri$/i.test(fileName ?? '') && !decodeSource(bytes.subarray(0, SNIFFED_BYTES)).text.includes('\0');
}

/** Other text is told to go through `pack`, which is no help for this. */
export function namingTricuSource(
  findings: readonly Finding[],
  fileName: string | undefined,
  bytes: Uint8Array,
): Finding[] {
  const isTricu = isTricuSource(fileName, bytes);
  return findings.map((found) => (isTricu && found.code === 'bad-magic' ? { ...found, message: TRICU_SOURCE } : found));
}

/** A `.tri` file without these signs can be a valid .tree text, and the first release packed it as one. */
export function hasTricuSyntax(text: string): boolean {
  return /[:?!|]/.test(text.replace(/"(?:[^"\\\n]|\\.)*"?|`(?:[^`\\\n]|\\.)*`?|--.*/g, ''));
}
