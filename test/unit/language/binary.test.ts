import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyTernary } from '../../support/language';
import { exportsIn, packFiles } from '../../support/packing';
import { holds } from '../../support/property';

async function read(text, name = 'program.txt') {
  const { bytes, error } = await packFiles({ [name]: text });
  return error ? `${error.line}:${error.column}: ${error.message}` : (await exportsIn(bytes, 'ternary')).join();
}

test('a tree is the same in ternary and in minimalist binary', () =>
  holds(
    fc.asyncProperty(anyTernary, fc.constantFrom('program.txt', 'program.ternary'), async (ternary, name) => {
      const binary = [...ternary].map((children) => `${'0'.repeat(Number(children))}1`).join('');
      expect([await read(`${binary}\n`, name), await read(ternary, name)]).toEqual([
        `root = ${ternary}`,
        `root = ${ternary}`,
      ]);
    }),
    40,
  ));

test.each([
  ['001010111', 'root = 21100'],
  [' 0 0 1\r\n1 1\r\n', 'root = 200'],
  ['0001111', 'root = 0'],
  ['1', 'root = 0'],
  ['0', 'root = 0'],
  ['110', 'root = 110'],
  ['0011', expect.stringMatching(/^1:4: .*binary, it ends early: 1 more subterm/)],
  ['011\n1', expect.stringMatching(/^2:1: .*complete before this digit/)],
  ['11', expect.stringContaining('The ternary ends early')],
  ['0t011', expect.stringContaining('ternary holds one tree')],
])('%j reads as %s', async (text, expected) => {
  expect(await read(text)).toEqual(expected);
});

test('a long text is read whole, though its start has only zeros', async () => {
  expect(await read('0'.repeat(30_000) + '1'.repeat(30_001))).toBe('root = 0');
});
