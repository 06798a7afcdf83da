import { MAX_FILE_BYTES, tooLarge } from '../../../bytes/limits';
import { viewOf } from '../../../bytes/memory';
import { endOf, overlaps, type ByteRange } from '../../../bytes/range';
import type { Sha256 } from '../../../bytes/sha256';
import { Unwritable } from '../authoring/write';
import { HEADER_SIZE } from '../constants';
import { readContainer } from '../container/read';

/** A copy of the file with other bytes in place of a range. */
export function splice(bytes: Uint8Array, range: ByteRange, replacement: Uint8Array): Uint8Array {
  const size = bytes.length - range.length + replacement.length;
  if (size > MAX_FILE_BYTES) throw new Unwritable(`The result is too large: ${tooLarge(size, MAX_FILE_BYTES)}.`);
  const result = new Uint8Array(size);
  result.set(bytes.subarray(0, range.offset));
  result.set(replacement, range.offset);
  result.set(bytes.subarray(endOf(range)), range.offset + replacement.length);
  return result;
}

/** Gives a section new data and its digest. What lies behind it moves up, and every other byte stays as it is. */
export function replaceSection(
  bytes: Uint8Array,
  name: 'manifest' | 'nodes',
  data: Uint8Array,
  sha256: Sha256,
): Uint8Array {
  const container = readContainer(bytes);
  const section = container[name]!;
  const others = container.sections.filter((other) => other !== section);
  const claims = [{ offset: 0, length: HEADER_SIZE }, container.directory!, ...others.map((other) => other.data)];
  if (claims.some((claim) => claim.length > 0 && overlaps(claim, section.data))) {
    throw new Unwritable(
      `The ${name} section shares its bytes with another part of the file, so it cannot be replaced.`,
    );
  }
  const result = splice(bytes, section.data, data);
  const view = viewOf(result);
  const moved = (offset: number) =>
    offset >= endOf(section.data) ? offset + data.length - section.data.length : offset;
  view.setBigUint64(container.header!.directoryOffset.offset, BigInt(moved(container.directory!.offset)));
  for (const other of others) view.setBigUint64(moved(other.offset.offset), BigInt(moved(other.data.offset)));
  view.setBigUint64(moved(section.length.offset), BigInt(data.length));
  result.set(sha256.digest(data), moved(section.digest.offset));
  return result;
}
