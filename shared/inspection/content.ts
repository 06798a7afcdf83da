import { crcText } from '../bytes/crc32';
import { hexPreview, toHex } from '../bytes/hex';
import { slice, type ByteRange } from '../bytes/range';
import { decodeUtf8Leniently, quote } from '../bytes/text';
import { field, type Field, type FieldDetails, type FieldKind } from './field';

/** More than `quote` shows, even at four bytes a character. */
const PREVIEW_BYTES = 512;
const MAX_COPIED_BYTES = 1024 * 1024;

/** Decodes only what is shown, so it is quick for text of any size. */
export function quotedText(bytes: Uint8Array, range: ByteRange): string {
  return quote(decodeUtf8Leniently(slice(bytes, range).subarray(0, PREVIEW_BYTES)));
}

export function textValue(bytes: Uint8Array, range: ByteRange): FieldDetails {
  return { value: quotedText(bytes, range), exactValue: copier(bytes, range, decodeUtf8Leniently) };
}

export function bytesValue(bytes: Uint8Array, range: ByteRange): FieldDetails {
  return { value: hexPreview(slice(bytes, range), 8), exactValue: copier(bytes, range, toHex) };
}

function copier(bytes: Uint8Array, range: ByteRange, spell: (content: Uint8Array) => string) {
  return range.length > MAX_COPIED_BYTES ? undefined : () => spell(slice(bytes, range));
}

export function crcValue(stored: number, computed: number | undefined): FieldDetails {
  if (computed === undefined) return { value: crcText(stored) };
  return {
    value: crcText(stored),
    note: computed === stored ? 'matches' : 'does not match',
    facts: () => [{ label: 'CRC-32', value: crcText(computed), computed: true }],
  };
}

/** A field that spans its children, which are in file order and of which there is at least one. */
export function spanning(name: string, kind: FieldKind, children: readonly Field[], details: FieldDetails = {}): Field {
  const { offset } = children[0]!;
  const last = children.at(-1)!;
  return field(name, kind, { offset, length: last.offset + last.length - offset }, { children, ...details });
}
