import { equalBytes } from '../../bytes/compare';
import { toHex } from '../../bytes/hex';
import { slice, type ByteRange } from '../../bytes/range';
import { isValid } from '../../inspection/finding';
import type { Host, ListedExport } from '../format';
import { openBundle } from './bundle';
import { readContainer } from './container/read';
import { readFrame } from './frame';
import { MAX_HASHED_FOR_INDEX_BYTES, MAX_MANIFEST_BYTES } from './limits';

/** Enough for the header, and for the directory to show its kind. */
const HEAD_BYTES = 256;

/** Reads only the header, the directory and the manifest, and believes the manifest unless its digest fails. */
export async function listExports(
  bytes: Uint8Array,
  fill: (range: ByteRange) => Promise<void>,
  host: Host,
): Promise<ListedExport[]> {
  await fill({ offset: 0, length: Math.min(HEAD_BYTES, bytes.length) });
  const { kind, directory } = readContainer(bytes);
  if (kind === 'bare' && bytes.length <= MAX_HASHED_FOR_INDEX_BYTES) return listByHashing(bytes, fill, host);
  if (directory) await fill(directory);
  const section = readContainer(bytes).manifest;
  if (!section || section.data.length > MAX_MANIFEST_BYTES) return [];
  await fill(section.data);
  const { digest } = section;
  if (digest && !equalBytes(host.sha256.digest(slice(bytes, section.data)), digest.value)) return [];
  const exports = readFrame(bytes).manifest?.exports?.items ?? [];
  return exports.map(({ name, root, entry }) => ({
    name: name.value,
    hash: digest ? toHex(root.value) : '',
    range: entry,
  }));
}

/** A file without hashes has to be read whole for them. */
async function listByHashing(...[bytes, fill, host]: Parameters<typeof listExports>): Promise<ListedExport[]> {
  await fill({ offset: 0, length: bytes.length });
  const { programs, findings } = await openBundle(bytes, host);
  if (!programs || !isValid(findings)) return [];
  return programs.exports.map(({ name, node, range }) => ({ name, hash: programs.hashOf(node), range }));
}
