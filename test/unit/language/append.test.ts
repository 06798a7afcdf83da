import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkTreeSource } from '../../support/language';
import { libraryOf, ternaryOf, valueOf } from '../../support/language';

const library = libraryOf('if = \\c a b. if c then a else b\ncase = "k"');
const treeOf = (expression) => ternaryOf(valueOf(expression, library));

test.each([
  [String.raw`['a', '△', '🌳', '\n', '\'', '"', '\\', '\u0041', '-']`, String.raw`"a△🌳\n'\"\\A-"`],
  [`(\\x'. x') 'a'`, '97'],
  ['"ab" ++ "" ++ "cd"', '"abcd"'],
  ['[1] ++ △ 2 [] ++ [3]', '[1, 2, 3]'],
  ['(\\x y. x ++ "-" ++ y) "a" "b"', '"a-b"'],
  ['["a" ++ "b", "c"]', '["ab", "c"]'],
  ['"a" ++ if false then "b" else "c" ++ "d"', '"acd"'],
  ['if true then "a" ++ "b" else "c"', '"ab"'],
  ['case "" ++ "b" ++ "c" of | [] -> 0 | △ _ r -> r ++ r', '"cc"'],
  ['if [] ++ [] then 1 else 2', '2'],
  ['let x = "a" ++ "b" in x ++ x', '"abab"'],
  ['if true "a" "b" ++ "c"', '"ac"'],
  ['case ++ case', '"kk"'],
  ['("" ++ "a") ++ "b"', '"ab"'],
  ['\\x. "ab" ++ x', "\\x. △ 'a' (△ 'b' x)"],
  ['let from = \\n. [n] ++ from (△ n) in case from 0 of | △ x _ -> x', '0'],
])('%s is %s', (expression, expected) => expect(treeOf(expression)).toBe(treeOf(expected)));

test('++ joins any strings, whether they are literals or arguments', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), fc.string(), (front, back) => {
      const [a, b, joined] = [front, back, front + back].map((text) => JSON.stringify(text));
      expect([treeOf(`${a} ++ ${b}`), treeOf(`(\\x y. x ++ y) ${a} ${b}`)]).toEqual([treeOf(joined), treeOf(joined)]);
    }),
    { numRuns: 30 },
  );
});

test.each(['x = "a" ++', 'x = ("a" ++ ) 1', 'x = case ++ "a" of | _ -> 1', "x = 'a"])('%s is an error', (source) =>
  expect(checkTreeSource(source)).toHaveLength(1),
);
