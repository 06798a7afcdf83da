import { viewOf } from '../../../../bytes/memory';
import type { ByteRange } from '../../../../bytes/range';

export const INDEX_SIZE = 4;
/** The payload's length, which is all that comes before it. */
export const RECORD_HEAD_SIZE = 4;
/** The likelier first. */
const COUNT_SIZES = [8, 4];

export function payloadSize(type: number): number {
  return 1 + INDEX_SIZE * type;
}

export function recordSize(type: number): number {
  return RECORD_HEAD_SIZE + payloadSize(type);
}

/** Whether a record starts here whose length and type agree. Its children may lie past `end`. */
export function startsRecord(view: DataView, at: number, end: number): boolean {
  if (at + recordSize(0) > end) return false;
  const type = view.getUint8(at + RECORD_HEAD_SIZE);
  return type <= 2 && view.getUint32(at) === payloadSize(type);
}

export function readCount(view: DataView, at: number, size: number): bigint {
  return size === 4 ? BigInt(view.getUint32(at)) : view.getBigUint64(at);
}

/**
 * The width of the node count, or undefined when neither fits. Each has three signs, of which one fault leaves two:
 * a count that suits the section's size, a first record, and a second.
 */
export function countSizeOf(bytes: Uint8Array, { offset, length }: ByteRange): number | undefined {
  const view = viewOf(bytes);
  const end = offset + length;
  const signs = (size: number): number => {
    if (length < size) return 0;
    const [count, room, first] = [Number(readCount(view, offset, size)), length - size, offset + size];
    const isSuited = count * recordSize(0) <= room && room <= count * recordSize(2);
    const records = [first, first + recordSize(0)].filter((at) => at === end || startsRecord(view, at, end));
    return Number(isSuited) + records.length;
  };
  return COUNT_SIZES.filter((size) => signs(size) >= 2).sort((a, b) => signs(b) - signs(a))[0];
}
