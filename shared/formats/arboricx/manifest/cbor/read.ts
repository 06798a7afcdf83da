import { Tokenizer, Type, type Token } from 'cborg';
import { counted, grouped } from '../../../../bytes/quantity';
import { between, endOf, slice, type ByteRange, type Located } from '../../../../bytes/range';
import type { Code, Findings } from '../../codes';
import { MAX_CBOR_DEPTH, MAX_CBOR_ITEMS } from '../../limits';

/** A CBOR data item and the bytes it was read from. A map's children are its keys and values in turn. */
export interface CborItem extends ByteRange {
  readonly type: 'map' | 'array' | 'text' | 'bytes' | 'other';
  /** The type and length that open the item. */
  readonly head: ByteRange;
  /** What follows the head of a text or byte string. */
  readonly content: Located<Uint8Array>;
  readonly children: readonly CborItem[];
  /** False when a fault came before its end. */
  readonly isWhole: boolean;
}

const BREAK = 0xff;
const TYPES = new Map<Type, CborItem['type']>([
  [Type.map, 'map'],
  [Type.array, 'array'],
  [Type.string, 'text'],
  [Type.bytes, 'bytes'],
]);

/** Reads the one item that a section holds, as far as it is well formed. */
export function readCbor(bytes: Uint8Array, range: ByteRange, findings: Findings): CborItem | undefined {
  const tokenizer = new Tokenizer(slice(bytes, range), { allowBigInt: true, allowUndefined: true });
  const position = () => range.offset + tokenizer.pos();
  let itemCount = 0;

  const fail = (code: Code, offset: number, message: string): void => {
    findings.add(code, { offset: Math.min(offset, endOf(range) - 1), length: 1 }, message);
  };

  const nextToken = (depth: number): Token | undefined => {
    const offset = position();
    if (tokenizer.done()) fail('manifest-truncated', offset, 'The manifest ends where another CBOR item is expected.');
    else if (depth > MAX_CBOR_DEPTH)
      fail('limit-exceeded', offset, `CBOR items are nested more than ${MAX_CBOR_DEPTH} deep, which is the limit.`);
    else if (++itemCount > MAX_CBOR_ITEMS)
      fail(
        'limit-exceeded',
        offset,
        `The manifest has more than ${grouped(MAX_CBOR_ITEMS)} CBOR items, which is the limit.`,
      );
    else if (bytes[offset] === BREAK)
      fail('manifest-bad-cbor', offset, 'A CBOR break (ff) stands where an item is expected.');
    else {
      try {
        return tokenizer.next();
      } catch (error) {
        const reason = (error as Error).message.replace(/^CBOR decode error: /, '');
        if (reason.includes('not enough data'))
          fail('manifest-truncated', offset, 'This CBOR item is longer than the rest of the manifest.');
        else fail('manifest-bad-cbor', offset, `This is not a CBOR item that a manifest may hold: ${reason}.`);
      }
    }
    return undefined;
  };

  // MAX_CBOR_DEPTH bounds the recursion.
  const readItem = (depth: number): CborItem | undefined => {
    const offset = position();
    const token = nextToken(depth);
    if (!token) return undefined;
    const type = TYPES.get(token.type) ?? 'other';
    const head =
      type === 'text' || type === 'bytes' ? { offset, length: headSize(bytes[offset]!) } : between(offset, position());
    const contentRange = between(endOf(head), position());
    const expected = childCount(token);
    const children: CborItem[] = [];
    let isWhole = true;
    while (isWhole && children.length < expected) {
      const mayEnd = expected === Infinity && !tokenizer.done() && (type === 'array' || children.length % 2 === 0);
      if (mayEnd && bytes[position()] === BREAK) {
        tokenizer.next();
        break;
      }
      const child = readItem(depth + 1);
      if (child) children.push(child);
      isWhole = child?.isWhole ?? false;
    }
    const end = isWhole ? position() : endOf(children.at(-1) ?? head);
    // Spreading the ranges in would take ten times as long.
    return {
      offset,
      length: end - offset,
      type,
      head,
      content: { offset: contentRange.offset, length: contentRange.length, value: slice(bytes, contentRange) },
      children,
      isWhole,
    };
  };

  const item = readItem(1);
  if (item?.isWhole && !tokenizer.done()) {
    const rest = between(position(), endOf(range));
    findings.add(
      'manifest-trailing-bytes',
      rest,
      `The manifest section goes on for ${counted(rest.length, 'byte')} after its CBOR map; expected none.`,
    );
  }
  return item;
}

/** A map's whole pairs. */
export function pairsOf({ children }: CborItem): { key: CborItem; value: CborItem }[] {
  return Array.from({ length: children.length >> 1 }, (_, i) => ({
    key: children[2 * i]!,
    value: children[2 * i + 1]!,
  }));
}

function childCount({ type, value }: Token): number {
  if (type === Type.map) return 2 * Number(value);
  if (type === Type.array) return Number(value);
  return type === Type.tag ? 1 : 0;
}

/** RFC 8949 section 3: the low five bits say how many bytes the length takes. */
function headSize(initialByte: number): number {
  const info = initialByte & 0x1f;
  return info < 24 ? 1 : 1 + 2 ** (info - 24);
}
