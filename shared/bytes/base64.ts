const DIGITS = Uint8Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/', (digit) =>
  digit.charCodeAt(0),
);
const PADDING = '='.charCodeAt(0);

/** Browsers since 2025 have these, and Node since version 25. They are several times faster. */
const native = Uint8Array as {
  fromBase64?(text: string): Uint8Array;
  prototype: { toBase64?(): string };
};

export function toBase64(bytes: Uint8Array): string {
  if (native.prototype.toBase64) return native.prototype.toBase64.call(bytes);
  // Several times faster than `btoa`, which needs the bytes as a string first.
  const text = new Uint8Array(Math.ceil(bytes.length / 3) * 4);
  for (let from = 0, to = 0; from < bytes.length; from += 3, to += 4) {
    const group = (bytes[from]! << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    text[to] = DIGITS[group >> 18]!;
    text[to + 1] = DIGITS[(group >> 12) & 63]!;
    text[to + 2] = DIGITS[(group >> 6) & 63]!;
    text[to + 3] = DIGITS[group & 63]!;
  }
  text.fill(PADDING, Math.ceil((bytes.length * 4) / 3));
  return new TextDecoder().decode(text);
}

export function fromBase64(text: string): Uint8Array {
  if (native.fromBase64) return native.fromBase64(text);
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
  return bytes;
}
