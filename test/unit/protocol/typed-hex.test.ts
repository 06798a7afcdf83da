import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTypedHex } from '../../../shared/bytes/typed-hex';
import { parsePattern } from '../../../shared/inspection/pattern';
import { holds } from '../../support/property';

test.each([
  ['0xA, 0x41, 0xD', '0a410d'],
  ['1 2 3 4', '01020304'],
  ['a 41\r\nD\t0', '0a410d00'],
  ['4142 43', '414243'],
  ['0X4142,', '4142'],
  ['0x410x2', '4102'],
])('%j is pasted and found as %s', (text, hex) => {
  const bytes = new Uint8Array(Buffer.from(hex, 'hex'));
  expect(parseTypedHex(text)).toEqual(bytes);
  expect(parsePattern(text)).toMatchObject({ isHex: true, values: bytes });
});

test.each(['414 243', '10, 20, 100, 200', '0x141', '0x', '0x 41', '10x0', '4g'])(
  '%j is not pasted as hex, and is found as text',
  (text) => {
    expect(parseTypedHex(text)).toBeUndefined();
    expect(parsePattern(text)).toMatchObject({ isHex: false, values: new TextEncoder().encode(text) });
  },
);

test('only Find takes ? for a digit or a byte, and it takes a single character for text', () => {
  expect(parseTypedHex('41 ??')).toBeUndefined();
  expect([...parsePattern('4? ? a').masks]).toEqual([0xf0, 0, 0xff]);
  expect([parseTypedHex('a'), parsePattern('a').isHex, parsePattern(' a').isHex]).toEqual([
    Uint8Array.of(10),
    false,
    false,
  ]);
});

test('bytes come back however each is spelt', () => {
  const spelt = fc.record({
    byte: fc.nat(255),
    prefix: fc.constantFrom('', '0x', '0X'),
    digits: fc.constantFrom(1, 2),
    gap: fc.constantFrom(' ', ',', ', ', '\n', ',\r\n\t'),
  });
  return holds(
    fc.property(fc.array(spelt), (all) => {
      const text = all.map(({ byte, prefix, digits, gap }) => prefix + byte.toString(16).padStart(digits, '0') + gap);
      expect(parseTypedHex(text.join(''))).toEqual(Uint8Array.from(all, ({ byte }) => byte));
    }),
  );
});
