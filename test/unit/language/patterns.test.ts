import fc from 'fast-check';
import { expect, test } from 'vitest';
import { occurrenceAt } from '../../../shared/languages/analysis/source-map';
import { compileExpression } from '../../../shared/languages/tree/syntax';
import { checkTreeSource, libraryOf, mapSource, ternaryOf, valueOf } from '../../support/language';
import { exportsIn, packFiles } from '../../support/packing';
import { holdsOften } from '../../support/property';

// A tree is the array of its children. In a pattern, a string is a variable.
const listOf = (items) => items.reduceRight((rest, item) => [item, rest], []);
const natural = (n) => listOf(n === 0 ? [] : [...n.toString(2)].reverse().map((bit) => (bit === '1' ? [[]] : [])));
const digitsOf = (tree) => tree.length + tree.map(digitsOf).join('');

const LITERALS = [
  ['true', [[]]],
  ['false', []],
  ['0', []],
  ['""', []],
  ['1', natural(1)],
  ['2', natural(2)],
  ["'a'", natural(97)],
  ['"ab"', listOf([natural(97), natural(98)])],
  ['0t110', [[[]]]],
];

const anyPattern = fc.letrec((tie) => ({
  pattern: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'b', 'c', '_').map((name) => ({ text: name, tree: name })),
    fc.constantFrom(...LITERALS).map(([text, tree]) => ({ text, tree })),
    tie('compound'),
  ),
  compound: fc.tuple(fc.boolean(), fc.array(tie('pattern'), { maxLength: 2 })).map(([isList, parts]) => {
    const [texts, trees] = [parts.map(({ text }) => text), parts.map(({ tree }) => tree)];
    if (isList) return { text: `[${texts.join(', ')}]`, tree: listOf(trees) };
    return { text: ['△', ...texts.map((text) => (text.startsWith('△ ') ? `(${text})` : text))].join(' '), tree: trees };
  }),
}));

const smallTree = fc.letrec((tie) => ({
  tree: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('tree'), { minLength: 1, maxLength: 2 })),
})).tree;

function matches(pattern, tree, bound) {
  if (typeof pattern === 'string') return Boolean((bound[pattern] = tree));
  return pattern.length === tree.length && pattern.every((child, i) => matches(child, tree[i], bound));
}

function reference(patterns, tree) {
  for (const [i, pattern] of patterns.entries()) {
    const bound = { a: natural(4), b: natural(5), c: natural(6) };
    if (matches(pattern.tree, tree, bound)) return listOf([natural(i), bound.a, bound.c, tree]);
  }
  return tree;
}

test('a case does what a plain matcher does, also once it is a tree', () =>
  holdsOften(
    40,
    (checked) =>
      fc.property(
        fc.array(fc.oneof(anyPattern.pattern, anyPattern.compound, anyPattern.compound), {
          minLength: 1,
          maxLength: 4,
        }),
        fc.array(smallTree, { minLength: 5, maxLength: 5 }),
        (patterns, trees) => {
          const arms = patterns.map(({ text }, i) => `| ${text} -> [${i}, a, c, x]`).join(' ');
          const source = `f = \\a b c x. case x of ${arms}`;
          const [error] = checkTreeSource(source);
          if (error) return void expect(error.message).toContain('already matches');
          checked();
          const filled = (tree, i) =>
            typeof tree === 'string' ? trees[i % 5] : tree.map((child, j) => filled(child, 2 * i + j + 1));
          const subjects = [
            ...trees,
            ...patterns.map(({ tree }, i) => filled(tree, i)),
            ...LITERALS.map(([, tree]) => tree),
          ];
          const results = valueOf(
            `[${subjects.map((tree) => `f 4 5 6 0t${digitsOf(tree)}`).join()}]`,
            libraryOf(source),
          );
          expect(ternaryOf(results)).toBe(digitsOf(listOf(subjects.map((tree) => reference(patterns, tree)))));
        },
      ),
    150,
  ));

const ENDLESS = '((\\x. x x) (\\x. x x))';

test.each([
  [`case [1, ${ENDLESS}] of | [2, 3] -> 0 | [1, _] -> 7`, '7'],
  ['let ones = \\x. △ 1 (ones x) in case ones 0 of | "ab" -> 0 | [1, 1] -> 1 | △ 1 (△ a _) -> [a]', '[1]'],
  ['let last = \\xs. case xs of | [x] -> x | △ _ rest -> last rest in last "abc"', "'c'"],
  ['case [1, 2] of | t a (t h t) -> [h, a, t]', '[2, 1, []]'],
  ['case [[1], true] of | [xs, true,] -> (case xs of | [2] -> 0 | [n] -> n) | _ -> 9', '1'],
])('%s equals %s', (expression, expected) => {
  expect(ternaryOf(valueOf(expression))).toBe(ternaryOf(valueOf(expected)));
});

test('deep patterns and many arms need no stack, and too many variables are refused', () => {
  const deep = (inner) => `${'△ ('.repeat(10_000)}${inner}${')'.repeat(10_000)}`;
  expect(ternaryOf(valueOf(`case ${deep('1')} of | ${deep('x')} -> x`))).toBe('2100');
  const arms = Array.from({ length: 3000 }, (_, i) => `| [${i}, x] -> x`).join(' ');
  expect(ternaryOf(valueOf(`case [2999, 1] of ${arms}`))).toBe('2100');
  const names = Array.from({ length: 1000 }, (_, i) => `v${i}`).join();
  expect(compileExpression(`case 0 of | [${names}] -> [${names}]`, libraryOf('')).error.message).toContain('too large');
});

test('the variables of a nested pattern can be followed', () => {
  const source = 'f = \\x. case x of | △ [one] (△ two) -> two one | _ -> x';
  const { binding } = occurrenceAt(mapSource(source), source.lastIndexOf('one'));
  expect(binding.declared.start).toBe(source.indexOf('one'));
});

test.each([
  ['xs = [\n  1,\n  2\n]\ny = (\n  xs -- )\n)', ['xs = [1, 2]', 'y = [1, 2]']],
  ['xs = [[\r\n  ")]", \']\'\r\n], [\r\n  2\r\n\r\n]]', ['xs = [[")]", 93], [2]]']],
])('a bracket may close in the first column of %j', async (source, expected) => {
  expect(await exportsIn((await packFiles({ 'a.tree': source })).bytes)).toEqual(expected);
});

test('a stray bracket in the first column does not spoil the definition above', async () => {
  const source = 'x = ["(", 2] -- (\n)\ny = 3';
  expect(checkTreeSource(source).map(({ offset }) => offset)).toEqual([source.indexOf(')')]);
  expect(await exportsIn((await packFiles({ 'a.tree': source }, { exports: ['x'] })).bytes)).toEqual(['x = ["(", 2]']);
});
