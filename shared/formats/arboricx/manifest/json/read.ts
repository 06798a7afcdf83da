import { hexByte } from '../../../../bytes/hex';
import { counted, grouped } from '../../../../bytes/quantity';
import { between, endOf, slice, type ByteRange } from '../../../../bytes/range';
import { decodeUtf8, decodeUtf8Leniently, encodeUtf8, quote } from '../../../../bytes/text';
import type { Code, Findings } from '../../codes';
import { MAX_CBOR_DEPTH, MAX_CBOR_ITEMS } from '../../limits';
import type { CborItem } from '../cbor/read';

/** JSON is read into the items of CBOR, so that one reader finds the manifest in both. */
export type JsonItem = CborItem;

const SPACE = [0x20, 0x09, 0x0a, 0x0d];
const SNIFFED_BYTES = 256;
const codeOf = (character: string) => character.charCodeAt(0);
const [QUOTE, ESCAPE, COLON, COMMA] = [codeOf('"'), codeOf('\\'), codeOf(':'), codeOf(',')];
const BRACKETS = new Map<number, { type: 'map' | 'array'; closer: string }>([
  [codeOf('{'), { type: 'map', closer: '}' }],
  [codeOf('['), { type: 'array', closer: ']' }],
]);
const ENDS_WORD = [...SPACE, ...Array.from(',:]}"', codeOf)];

export function startsJsonObject(bytes: Uint8Array, range: ByteRange): boolean {
  // A brace alone could be one damaged byte of another encoding.
  return /^\s*\{\s*("[a-z]|\}|$)/i.test(decodeUtf8Leniently(slice(bytes, range).subarray(0, SNIFFED_BYTES)));
}

/** Reads the one value that a section holds, as far as it is well formed. `JSON.parse` would give no byte ranges. */
export function readJson(bytes: Uint8Array, range: ByteRange, findings: Findings): JsonItem | undefined {
  const end = endOf(range);
  let at = range.offset;
  let itemCount = 0;

  const peek = (): number | undefined => {
    while (at < end && SPACE.includes(bytes[at]!)) at++;
    return at < end ? bytes[at] : undefined;
  };
  const fail = (code: Code, offset: number, message: string): null => {
    findings.add(code, { offset: Math.min(offset, end - 1), length: 1 }, message);
    return null;
  };
  const expected = (what: string): null => {
    const found = peek();
    if (found === undefined) return fail('manifest-truncated', at, `The manifest ends where JSON needs ${what}.`);
    const shown = found < 0x80 ? quote(String.fromCharCode(found)) : `the byte ${hexByte(found)}`;
    return fail('manifest-bad-json', at, `The manifest's JSON has ${shown} here; expected ${what}.`);
  };
  const takes = (code: number): boolean => peek() === code && ++at > 0;

  const readScalar = (): JsonItem | null => {
    const start = at;
    const isText = takes(QUOTE);
    if (isText) {
      while (at < end && bytes[at] !== QUOTE) at += bytes[at] === ESCAPE ? 2 : 1;
      if (at++ >= end) return fail('manifest-truncated', start, 'This JSON string does not end within the manifest.');
    } else while (at < end && !ENDS_WORD.includes(bytes[at]!)) at++;
    if (at === start) return expected('a value');
    const source = bytes.subarray(start, at);
    let value: unknown;
    try {
      value = JSON.parse(decodeUtf8Leniently(source));
    } catch {
      return fail('manifest-bad-json', start, `This is not a JSON value: ${quote(decodeUtf8Leniently(source), 40)}.`);
    }
    const inside = isText ? between(start + 1, at - 1) : between(start, at);
    // Bytes that are not UTF-8 are kept, for the check that all texts get.
    const isEscaped = isText && source.includes(ESCAPE) && decodeUtf8(source) !== undefined;
    const content = { ...inside, value: isEscaped ? encodeUtf8(value as string) : slice(bytes, inside) };
    const head = between(start, at);
    return { ...head, type: isText ? 'text' : 'other', head, content, children: [], isWhole: true };
  };

  // MAX_CBOR_DEPTH bounds the recursion.
  const readValue = (depth: number): JsonItem | null => {
    const brackets = BRACKETS.get(peek() ?? 0);
    if (depth > MAX_CBOR_DEPTH)
      return fail('limit-exceeded', at, `JSON values are nested more than ${MAX_CBOR_DEPTH} deep, which is the limit.`);
    if (++itemCount > MAX_CBOR_ITEMS) {
      const message = `The manifest has more than ${grouped(MAX_CBOR_ITEMS)} JSON values, which is the limit.`;
      return fail('limit-exceeded', at, message);
    }
    if (!brackets) return readScalar();
    const { type, closer } = brackets;
    const head = { offset: at++, length: 1 };
    const children: JsonItem[] = [];
    const readChild = (): boolean => {
      const child = readValue(depth + 1);
      if (child) children.push(child);
      return child?.isWhole ?? false;
    };
    const readKey = (): boolean => {
      if (peek() !== QUOTE) expected('a key in quotes');
      else if (readChild()) {
        if (takes(COLON)) return true;
        expected('":"');
      }
      return false;
    };
    let isWhole = takes(codeOf(closer));
    while (!isWhole && (type === 'array' || readKey()) && readChild()) {
      isWhole = takes(codeOf(closer));
      if (isWhole || takes(COMMA)) continue;
      expected(`"," or "${closer}"`);
      break;
    }
    const whole = between(head.offset, isWhole ? at : endOf(children.at(-1) ?? head));
    return { ...whole, type, head, content: { ...head, value: slice(bytes, head) }, children, isWhole };
  };

  const item = readValue(1);
  if (item?.isWhole && peek() !== undefined) {
    const message = `The manifest section goes on for ${counted(end - at, 'byte')} after its JSON object; expected none.`;
    findings.add('manifest-trailing-bytes', between(at, end), message);
  }
  return item ?? undefined;
}
