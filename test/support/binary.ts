export const concat = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part))));

export function patched(bytes, offset, ...values) {
  const copy = Uint8Array.from(bytes);
  copy.set(values, offset);
  return copy;
}

export const flipped = (bytes, offset) => patched(bytes, offset, bytes[offset] ^ 1);

export function unsigned(value, size, littleEndian = true) {
  const bytes = Array.from({ length: size }, (_, i) => Number((BigInt(value) >> BigInt(8 * i)) & 0xffn));
  return littleEndian ? bytes : bytes.reverse();
}

export function inSharedMemory(bytes) {
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}
