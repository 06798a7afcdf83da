import { equalBytes } from '../../bytes/compare';
import { toHex } from '../../bytes/hex';
import { slice, type ByteRange } from '../../bytes/range';
import type { Host, ListedExport } from '../format';
import { HEADER_SIZE } from './constants';
import { readContainer } from './container/read';
import { MAX_MANIFEST_BYTES } from './limits';
import { manifestOf } from './verify';

/** Reads only the header, the directory and the manifest, and believes the manifest if its digest holds. */
export async function listExports(
  bytes: Uint8Array,
  fill: (range: ByteRange) => Promise<void>,
  { sha256 }: Host,
): Promise<ListedExport[]> {
  await fill({ offset: 0, length: Math.min(HEADER_SIZE, bytes.length) });
  const { directory } = readContainer(bytes);
  if (directory) await fill(directory);
  const container = readContainer(bytes);
  const { manifest } = container;
  if (!manifest || manifest.data.length > MAX_MANIFEST_BYTES) return [];
  await fill(manifest.data);
  if (!equalBytes(sha256.digest(slice(bytes, manifest.data)), manifest.digest.value)) return [];
  const exports = manifestOf(bytes, container)?.exports?.items ?? [];
  return exports.map(({ name, root, entry }) => ({ name: name.value, hash: toHex(root.value), range: entry }));
}
