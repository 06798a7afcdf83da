import type { ByteRange } from '../bytes/range';
import { decodeUtf8, encodeUtf8 } from '../bytes/text';
import { hexPairsOf } from '../bytes/typed-hex';

export const MAX_PATTERN_BYTES = 1024;

/** A byte matches when it equals `values` in the bits of `masks`. */
export interface Pattern {
  readonly values: Uint8Array;
  readonly masks: Uint8Array;
  readonly isHex: boolean;
  /** The text in one case, where masks alone would let other letters through. */
  readonly folded?: string;
}

/** Hex, with `?` for any digit, is bytes. A single character, anything in quotes and anything else is text. */
export function parsePattern(query: string, matchCase = true): Pattern | { error: string } {
  const pairs = (query.replace(/[\s,]/g, '').length > 1 && hexPairsOf(query)) || [];
  const isHex = pairs.length > 0;
  const text = query.replace(/^"(.*)"$/s, '$1');
  const values = isHex ? Uint8Array.from(pairs, (pair) => parseInt(pair.replaceAll('?', '0'), 16)) : encodeUtf8(text);
  if (values.length === 0) return { error: 'There is nothing to find.' };
  if (values.length > MAX_PATTERN_BYTES)
    return { error: `The pattern has ${values.length} bytes; the limit is ${MAX_PATTERN_BYTES}.` };
  if (!isHex && !matchCase) return inAnyCase(text);
  return {
    values,
    isHex,
    masks: values.map((_, i) => (pairs[i]?.[0] === '?' ? 0 : 0xf0) | (pairs[i]?.[1] === '?' ? 0 : 0x0f)),
  };
}

function inAnyCase(text: string): Pattern {
  const [lower, upper] = [encodeUtf8(inCase(text, 'toLowerCase')), encodeUtf8(inCase(text, 'toUpperCase'))];
  const masks = encodeUtf8(text).map((byte, i) => ~((byte ^ lower[i]!) | (byte ^ upper[i]!)));
  const values = lower.map((byte, i) => byte & masks[i]!);
  return { values, masks, isHex: false, folded: lower.length > text.length ? fold(text) : undefined };
}

/** A letter whose other case has another length in UTF-8, such as ı, stays as it is. */
function inCase(text: string, change: 'toLowerCase' | 'toUpperCase'): string {
  return text.replace(/\p{Cased}/gu, (letter) => {
    const changed = letter[change]();
    return changed.length === letter.length && encodeUtf8(changed).length === encodeUtf8(letter).length
      ? changed
      : letter;
  });
}

function fold(text: string): string {
  return inCase(text, 'toUpperCase');
}

export function matchesAt(bytes: Uint8Array, { values, masks, folded }: Pattern, at: number): boolean {
  for (let i = 0; i < values.length; i++) if ((bytes[at + i]! & masks[i]!) !== values[i]) return false;
  return folded === undefined || fold(decodeUtf8(bytes.slice(at, at + values.length)) ?? '') === folded;
}

/** The nearest match that starts at `from` or beyond it in the direction of `step`, wrapping around the file. */
export function findPattern(bytes: Uint8Array, pattern: Pattern, from: number, step: 1 | -1): ByteRange | undefined {
  const { length } = pattern.values;
  const places = bytes.length - length + 1;
  let at = from < 0 || from >= places ? (step > 0 ? 0 : places - 1) : from;
  for (let tried = 0; tried < places; tried++) {
    if (matchesAt(bytes, pattern, at)) return { offset: at, length };
    at += step;
    if (at === places) at = 0;
    else if (at < 0) at = places - 1;
  }
  return undefined;
}
