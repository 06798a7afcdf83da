import { equalBytes } from '../../../bytes/compare';
import { hexOffset, toHex } from '../../../bytes/hex';
import { MAX_FILE_BYTES, tooLarge } from '../../../bytes/limits';
import { endOf, overlaps, slice, type ByteRange } from '../../../bytes/range';
import type { Sha256 } from '../../../bytes/sha256';
import { encodeUtf8 } from '../../../bytes/text';
import { UNKNOWN } from '../../../calculus/dag';
import { setField } from '../writer/style';
import { Unwritable } from '../writer/write';
import type { Bundle } from '../bundle';
import { HEADER_SIZE } from '../constants';
import { readContainer } from '../container/read';
import { referencesOf } from '../manifest/references';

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
  const moved = (offset: number) =>
    offset >= endOf(section.data) ? offset + data.length - section.data.length : offset;
  const set = ({ offset, length }: ByteRange, value: number) =>
    setField(result, { offset: moved(offset), length }, value);
  set(container.header!.directoryOffset, moved(container.directory!.offset));
  for (const other of others) set(other.offset, moved(other.data.offset));
  set(section.length, data.length);
  if (section.digest) result.set(sha256.digest(data), moved(section.digest.offset));
  return result;
}

/** The manifest's data with other nodes named in it, and the references that this changes. */
export function renameNodes(
  { bytes, container, manifest, nodes }: Bundle,
  referenceTo: (node: number) => Uint8Array,
): { data: Uint8Array; changed: { place: ByteRange; node: number }[] } {
  const section = container.manifest!.data;
  const data = new Uint8Array(slice(bytes, section));
  const changed = referencesOf(manifest).flatMap(({ offset, length, value }) => {
    const node = nodes!.named(value);
    if (node === UNKNOWN || equalBytes(value, referenceTo(node))) return [];
    const spelling = manifest!.encoding === 'json' ? encodeUtf8(toHex(referenceTo(node))) : referenceTo(node);
    if (spelling.length !== length) {
      throw new Unwritable(`The hash at ${hexOffset(offset)} is written in pieces, so it cannot be replaced.`);
    }
    data.set(spelling, offset - section.offset);
    return { place: { offset, length }, node };
  });
  return { data, changed };
}
