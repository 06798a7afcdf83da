const PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** Appending is several times faster than joining for a hash, but takes far more memory for a long text. */
const LONGEST_APPENDED = 64;

export function hexByte(byte: number): string {
  return PAIRS[byte]!;
}

export function toHex(bytes: Uint8Array, separator = ''): string {
  if (separator !== '' || bytes.length > LONGEST_APPENDED) return Array.from(bytes, hexByte).join(separator);
  let text = '';
  for (const byte of bytes) text += PAIRS[byte]!;
  return text;
}

/** Takes pairs of digits, with any white space, commas and `0x` marks between them. */
export function parseHex(text: string): Uint8Array | undefined {
  const digits = text.replace(/0x|[\s,]/gi, '');
  if (digits.length % 2 !== 0 || /[^0-9a-f]/i.test(digits)) return undefined;
  return Uint8Array.from({ length: digits.length / 2 }, (_, i) => parseInt(digits.slice(2 * i, 2 * i + 2), 16));
}

/** The first few bytes, for a place with room for one line. */
export function hexPreview(bytes: Uint8Array, limit = 16): string {
  return toHex(bytes.subarray(0, limit), ' ') + (bytes.length > limit ? ' …' : '');
}

export function hexOffset(offset: number | bigint): string {
  return `0x${offset.toString(16)}`;
}

/** An offset as it stands in the margin of a dump. */
export function marginOffset(offset: number): string {
  return offset.toString(16).padStart(8, '0');
}
