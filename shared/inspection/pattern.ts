import type { ByteRange } from '../bytes/range';
import { encodeUtf8 } from '../bytes/text';

export const MAX_PATTERN_BYTES = 1024;

/** A byte matches when it equals `values` in the bits of `masks`. */
export interface Pattern {
  readonly values: Uint8Array;
  readonly masks: Uint8Array;
  readonly isHex: boolean;
}

/** Pairs of hex digits, with `?` for any digit, are bytes. Anything else, or anything in quotes, is text. */
export function parsePattern(query: string): Pattern | { error: string } {
  const digits = query.replace(/0x|[\s,]/gi, '');
  const isHex = digits.length > 0 && digits.length % 2 === 0 && !/[^0-9a-f?]/i.test(digits);
  const pairs = isHex ? digits.match(/../g)! : [];
  const values = isHex
    ? Uint8Array.from(pairs, (pair) => parseInt(pair.replaceAll('?', '0'), 16))
    : encodeUtf8(query.replace(/^"(.*)"$/s, '$1'));
  if (values.length === 0) return { error: 'There is nothing to find.' };
  if (values.length > MAX_PATTERN_BYTES)
    return { error: `The pattern has ${values.length} bytes; the limit is ${MAX_PATTERN_BYTES}.` };
  return {
    values,
    isHex,
    masks: values.map((_, i) => (pairs[i]?.[0] === '?' ? 0 : 0xf0) | (pairs[i]?.[1] === '?' ? 0 : 0x0f)),
  };
}

/** The nearest match that starts at `from` or beyond it in the direction of `step`, wrapping around the file. */
export function findPattern(
  bytes: Uint8Array,
  { values, masks }: Pattern,
  from: number,
  step: 1 | -1,
): ByteRange | undefined {
  const places = bytes.length - values.length + 1;
  let at = from < 0 || from >= places ? (step > 0 ? 0 : places - 1) : from;
  for (let tried = 0; tried < places; tried++) {
    let i = 0;
    while (i < values.length && (bytes[at + i]! & masks[i]!) === values[i]) i++;
    if (i === values.length) return { offset: at, length: i };
    at += step;
    if (at === places) at = 0;
    else if (at < 0) at = places - 1;
  }
  return undefined;
}
