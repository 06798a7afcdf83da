import fc from 'fast-check';
import { expect, test } from 'vitest';
import { libraryOf, ternaryOf, valueOf } from '../../support/language';
import { holds } from '../../support/property';
import { dataBuilder, recursiveProgram, roundTrip } from './generated';
import { readBack, wordsIn } from './support';

const seeds = (count) => [...Array(count).keys()];

test('at most 1 in 200 functions that build data give other data once decompiled and packed', () => {
  const programs = seeds(600).map(dataBuilder);
  const differing = programs.filter((program) => roundTrip(program).differs);
  expect(differing.length, differing.map(({ source }) => source).join('\n\n')).toBeLessThanOrEqual(3);
});

test('under 1 in 100 recursive programs grow into triangles, and none gives other results', () => {
  const results = seeds(101)
    .map(recursiveProgram)
    .map((program) => ({ ...program, ...roundTrip(program) }));
  expect(results.filter(({ differs }) => differs)).toEqual([]);
  expect(results.filter(({ source, text }) => wordsIn(text) > 2 * wordsIn(source) + 10).length).toBeLessThanOrEqual(1);
});

/** A decision tree that gives `values[key]` for a number with up to `bits` bits. `isPadded` allows leading zeros. */
function tableOf(values, bits, isPadded, digits = []) {
  const key = digits.reduceRight((sum, digit) => 2 * sum + digit, 0);
  const value = isPadded || digits.at(-1) !== 0 ? values[key % values.length] : '"none"';
  const next = (digit) => `(${tableOf(values, bits, isPadded, [...digits, digit])})`;
  const onBit = () => `△ (△ ${next(0)} (△ (△ ${next(1)} (\\_ _. "none")) (\\_ _ _. "none"))) (\\_ _ _. "none")`;
  return `△ (△ (${value}) (\\_. "none")) (${digits.length === bits ? '\\_ _. "none"' : onBit()})`;
}

test('a lookup table reads as rows, which give the same for any key, also one that is no number', () => {
  const anyValues = fc.array(fc.constantFrom('"none"', '"a"', '"b"', '7', 'true'), { minLength: 1, maxLength: 32 });
  const keys = [
    ...seeds(34),
    '[false]',
    '[true, false]',
    '[true, false, false, false, false, false]',
    'true',
    '[2]',
    '△ true true',
  ];
  holds(
    fc.property(anyValues, fc.boolean(), (values, isPadded) => {
      const library = libraryOf(`look = ${tableOf(['"a"', ...values], 5, isPadded)}`);
      const { packed, text } = readBack(library);
      const all = `[${keys.map((key) => `look (${key})`).join(', ')}]`;
      expect(text).toMatch(/^look =\s+_first_match "none"/m);
      expect(ternaryOf(valueOf(all, packed))).toBe(ternaryOf(valueOf(all, library)));
    }),
    8,
  );
});

test('text in front of a tail keeps to the width, and packs to the same text', () => {
  const anyText = fc.string({
    unit: fc.constantFrom(...'ab \n"\\\'△🌳-(', 'word '),
    minLength: 3,
    maxLength: 900,
    size: 'max',
  });
  holds(
    fc.property(anyText, fc.integer({ min: 40, max: 100 }), (front, width) => {
      const literal = JSON.stringify(`go ${front}`);
      const library = libraryOf(`f = \\x. [${literal} ++ x, x]\nwhole = ${literal}`);
      const { packed, text, definitions } = readBack(library, { width });
      expect(text.split('\n').filter((line) => line.length > width)).toEqual([]);
      expect(definitions.flatMap(({ strings }) => strings)).toContain(`go ${front}`);
      expect(ternaryOf(valueOf('[f "!", whole]', packed))).toBe(ternaryOf(valueOf('[f "!", whole]', library)));
    }),
    15,
  );
});
