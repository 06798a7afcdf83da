import { Token, Tokenizer, Type } from 'cborg';
import { counted, grouped } from '../../../../bytes/quantity';
import { between, endOf, slice, type ByteRange, type Located } from '../../../../bytes/range';
import type { Code, Findings } from '../../codes';
import { MAX_CBOR_DEPTH, MAX_CBOR_ITEMS } from '../../limits';

/** A CBOR data item and the bytes it was read from. A map's children are its keys and values in turn, and those of a string of indefinite length its chunks. */
export interface CborItem extends ByteRange {
  readonly type: 'map' | 'array' | 'text' | 'bytes' | 'other';
  /** The type and length that open the item. */
  readonly head: ByteRange;
  /** What follows the head of a text or byte string. With several chunks, the range is longer than the joined value. */
  readonly content: Located<Uint8Array>;
  readonly children: readonly CborItem[];
  /** False when a fault came before its end. */
  readonly isWhole: boolean;
}

const BREAK = 0xff;
const CHUNKED = new Map([
  [0x5f, new Token(Type.bytes, undefined)],
  [0x7f, new Token(Type.string, undefined)],
]);
const UTF8_CONTINUATION = 0b10;
const TYPES = new Map<Type, CborItem['type']>([
  [Type.map, 'map'],
  [Type.array, 'array'],
  [Type.string, 'text'],
  [Type.bytes, 'bytes'],
]);

/** Reads the one item that a section holds, as far as it is well formed. */
export function readCbor(bytes: Uint8Array, range: ByteRange, findings: Findings): CborItem | undefined {
  const tokenizerAt = (offset: number) =>
    new Tokenizer(bytes.subarray(offset, endOf(range)), { allowBigInt: true, allowUndefined: true });
  let start = range.offset;
  let tokenizer = tokenizerAt(start);
  const position = () => start + tokenizer.pos();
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
    else if (CHUNKED.has(bytes[offset]!)) {
      // The library refuses these heads, so it starts anew behind them.
      tokenizer = tokenizerAt((start = offset + 1));
      return CHUNKED.get(bytes[offset]!);
    } else {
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

  /** RFC 8949 section 3.2.3. */
  const readChunk = (type: CborItem['type'], depth: number): CborItem | undefined => {
    const chunk = readItem(depth);
    if (!chunk) return undefined;
    if (chunk.type !== type || isChunked(bytes, chunk))
      fail('manifest-bad-cbor', chunk.offset, `A chunk of a CBOR string is not of type ${type} and definite length.`);
    else if (type === 'text' && (chunk.content.value[0] ?? 0) >> 6 === UTF8_CONTINUATION)
      fail('manifest-bad-cbor', chunk.offset, 'A chunk of a CBOR text starts inside a character.');
    else return chunk;
    return undefined;
  };

  // MAX_CBOR_DEPTH bounds the recursion.
  const readItem = (depth: number): CborItem | undefined => {
    const offset = position();
    const token = nextToken(depth);
    if (!token) return undefined;
    const type = TYPES.get(token.type) ?? 'other';
    const hasChunks = CHUNKED.has(bytes[offset]!);
    const head =
      (type === 'text' || type === 'bytes') && !hasChunks
        ? { offset, length: headSize(bytes[offset]!) }
        : between(offset, position());
    const contentRange = between(endOf(head), position());
    const expected = hasChunks ? Infinity : childCount(token);
    const children: CborItem[] = [];
    let isWhole = true;
    while (isWhole && children.length < expected) {
      const mayEnd = expected === Infinity && !tokenizer.done() && (type !== 'map' || children.length % 2 === 0);
      if (mayEnd && bytes[position()] === BREAK) {
        tokenizer.next();
        break;
      }
      const child = hasChunks ? readChunk(type, depth + 1) : readItem(depth + 1);
      if (child) children.push(child);
      isWhole = child?.isWhole ?? false;
    }
    // Part of a string would be taken for all of it.
    if (hasChunks && !isWhole) return undefined;
    const end = isWhole ? position() : endOf(children.at(-1) ?? head);
    // Spreading the ranges in would take ten times as long.
    return {
      offset,
      length: end - offset,
      type,
      head,
      content:
        hasChunks && children.length > 0
          ? joined(children)
          : { offset: contentRange.offset, length: contentRange.length, value: slice(bytes, contentRange) },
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

export function isChunked(bytes: Uint8Array, { offset }: CborItem): boolean {
  return CHUNKED.has(bytes[offset]!);
}

function joined(chunks: readonly CborItem[]): Located<Uint8Array> {
  const range = between(chunks[0]!.content.offset, endOf(chunks.at(-1)!));
  const value = new Uint8Array(chunks.reduce((size, { content }) => size + content.length, 0));
  chunks.reduce((at, { content }) => (value.set(content.value, at), at + content.length), 0);
  return { ...range, value };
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
