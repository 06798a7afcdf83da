import { parseHex, toHex } from '../bytes/hex';
import { grouped } from '../bytes/quantity';
import type { ByteRange } from '../bytes/range';
import { decodeUtf8Leniently, quote } from '../bytes/text';

/** The value that a finding expects of a field. The field may lie elsewhere than the finding, and keeps its size. */
export interface Fix extends ByteRange {
  /** As on a button, such as "Set the count to 14". */
  readonly title: string;
  /** The field's new bytes. */
  readonly hex: string;
}

/** For a big-endian field. Undefined when the value does not fit it. */
export function numberFix({ offset, length }: ByteRange, name: string, value: number): Fix | undefined {
  const hex = value.toString(16).padStart(2 * length, '0');
  return value >= 0 && hex.length === 2 * length
    ? { offset, length, hex, title: `Set the ${name} to ${grouped(value)}` }
    : undefined;
}

/** Undefined when the text has another length than the field. */
export function textFix({ offset, length }: ByteRange, name: string, value: Uint8Array): Fix | undefined {
  return value.length === length
    ? { offset, length, hex: toHex(value), title: `Set the ${name} to ${quote(decodeUtf8Leniently(value))}` }
    : undefined;
}

export function applyFix(bytes: Uint8Array, { offset, hex }: Fix): void {
  bytes.set(parseHex(hex)!, offset);
}
