import fc from 'fast-check';

const telling = fc.oneof(
  fc.constantFrom(0, 1, 2, 0x0a, 0x21, 0x41, 0x7f, 0x80, 0xff),
  fc.integer({ min: 0, max: 255 }),
);

const mutation = fc.record({
  kind: fc.constantFrom('set', 'set', 'set', 'flip', 'flip', 'fill', 'insert', 'remove', 'copy', 'cut'),
  at: fc.noBias(fc.nat()),
  from: fc.noBias(fc.nat()),
  length: fc.integer({ min: 1, max: 70 }),
  byte: telling,
});

function mutate(bytes, { kind, at: place, from, length, byte }) {
  const at = place % Math.max(bytes.length, 1);
  const result = Uint8Array.from(bytes);
  if (kind === 'set') return result.fill(byte, at, at + 1);
  if (kind === 'flip') return result.fill(result[at] ^ (1 << (length % 8)), at, at + 1);
  if (kind === 'fill') return result.fill(byte, at, at + (length % 9));
  if (kind === 'copy') return result.copyWithin(at, from % bytes.length, (from % bytes.length) + length);
  if (kind === 'cut') return result.slice(0, at);
  const middle = kind === 'insert' ? new Uint8Array(length).fill(byte) : new Uint8Array();
  return new Uint8Array(
    Buffer.concat([bytes.subarray(0, at), middle, bytes.subarray(kind === 'insert' ? at : at + length)]),
  );
}

/** An arbitrary: one of the samples, damaged in one to four ways. */
export function mutations(...samples) {
  return fc
    .tuple(fc.nat(samples.length - 1), fc.array(mutation, { minLength: 1, maxLength: 4 }))
    .map(([sample, steps]) => steps.reduce(mutate, samples[sample]));
}
