import { between, endOf, slice, type ByteRange, type Located } from '../../bytes/range';
import { decodeUtf8Leniently, quote } from '../../bytes/text';
import { toHex } from '../../bytes/hex';
import type { Findings } from './codes';

export interface TwigPair {
  readonly key: ByteRange;
  /** Absent when the last key stands alone. */
  readonly value: ByteRange | undefined;
}

/** NUL bytes separate the items; none ends the last. */
export function twigPairs(data: Located<Uint8Array>): TwigPair[] {
  if (data.length === 0) return [];
  const items: ByteRange[] = [];
  for (let start = 0; start <= data.length;) {
    const separator = data.value.indexOf(0, start);
    const end = separator < 0 ? data.length : separator;
    items.push(between(data.offset + start, data.offset + end));
    start = end + 1;
  }
  return Array.from({ length: Math.ceil(items.length / 2) }, (_, i) => ({
    key: items[2 * i]!,
    value: items[2 * i + 1],
  }));
}

/** A name may hold slashes, so the last one starts the version. */
export function parseTwigKey(key: string): { name: string; version: string } | undefined {
  const slash = key.lastIndexOf('/');
  const version = key.slice(slash + 1);
  return slash > 0 && /^\d+$/.test(version) ? { name: key.slice(0, slash), version } : undefined;
}

export function checkTwig(bytes: Uint8Array, data: Located<Uint8Array>, findings: Findings): void {
  const seen = new Set<string>();
  for (const { key, value } of twigPairs(data)) {
    const text = decodeUtf8Leniently(slice(bytes, key));
    const theKey = `The TWIG key ${quote(text)}`;
    const exact = toHex(slice(bytes, key));
    if (!value && key.length === 0) {
      const message = 'The TWIG data ends with a NUL after its last value; expected NUL only between items.';
      findings.add('bad-twig', between(key.offset - 1, endOf(data)), message);
    } else if (!value) {
      findings.add('bad-twig', key, `${theKey} is the last item; expected a NUL and a value after it.`);
    } else if (!parseTwigKey(text)) {
      findings.add('bad-twig', key, `${theKey} is malformed; expected a name, a slash and a version number.`);
    } else if (seen.has(exact)) {
      findings.add('duplicate-twig-key', key, `${theKey} is used twice; expected each key once.`);
    }
    seen.add(exact);
  }
}
