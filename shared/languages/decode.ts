import { startsWith } from '../bytes/compare';
import { decodeUtf8, decodeUtf8Leniently } from '../bytes/text';
import type { SourceError } from './tree/syntax/source-error';

interface DecodedText {
  /** Without a byte-order mark. After an error, the best guess, so that the error has a line and a column. */
  readonly text: string;
  readonly error?: SourceError;
}

const REPLACEMENT = '\ufffd';
const SNIFFED_BYTES = 256;

/** Without a mark, UTF-16 shows in the zero half of each ASCII character. */
function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(bytes, [0xff, 0xfe])) return 'utf-16le';
  if (startsWith(bytes, [0xfe, 0xff])) return 'utf-16be';
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number) => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zerosAt(1) > head.length / 4) return 'utf-16le';
  return zerosAt(0) > head.length / 4 ? 'utf-16be' : undefined;
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. It never guesses a code page. */
export function decodeSource(bytes: Uint8Array): DecodedText {
  const encoding = utf16Encoding(bytes);
  const exact = encoding ? decodeUtf16(bytes, encoding) : decodeUtf8(bytes);
  const decoded = exact ?? (encoding ? new TextDecoder(encoding).decode(bytes) : decodeUtf8Leniently(bytes));
  // DOS tools end a file with Ctrl-Z, and joining files leaves a mark at the start of a later line.
  const text = decoded.replace(/(?<=^|[\r\n])\ufeff+/g, '').replace(/\cZ$/, '');
  const offset = exact === undefined ? text.indexOf(REPLACEMENT) : text.indexOf('\0');
  if (offset < 0) return { text };
  const found = exact === undefined ? 'This is neither UTF-8 nor UTF-16' : 'There is a zero byte here';
  const message = `${found}. Save the file as UTF-8 text.`;
  return { text, error: { offset, length: 1, message } };
}

function decodeUtf16(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
