import { expect, test } from 'vitest';
import { compileExpression } from '../../../shared/languages/tree/syntax';
import { libraryOf, ternaryOf, valueOf } from '../../support/language';

const library = libraryOf('if = \\a b. [a, b]\ncase = \\a. [a]\nlet = 3\nof = 4\nin = 5\nelse = 6');
const shapes = (arms) => `(\\f. [f △, f (△ 2), f (△ 2 3)]) (\\x. case x of ${arms})`;

test.each([
  [shapes('| △ -> 7 | △ u -> u | △ u v -> [v, u]'), '[7, 2, [3, 2]]'],
  [shapes('| t u v -> v | [] -> 7'), '[7, △ 2, 3]'],
  [shapes('| △ u -> u | _ -> 9'), '[9, 2, 9]'],
  [shapes('| other -> [other, x]'), '[[△, △], [△ 2, △ 2], [△ 2 3, △ 2 3]]'],
  [shapes('| 0 -> (case 1 of | "" -> 5 | _ -> 6) | △ _ v -> case v of | false -> 0 | _ -> 8'), '[6, △ 2, 8]'],
  ['\\x. case x of | △ -> true | △ _ -> false', '△ (△ true (△ △ false)) △'],
  ['[if true then 1 else 2, if false then 1 else 2, if 3 then 1 else 2]', '[1, 2, 3]'],
  ['if true then if false then 1 else 2 else 3', '2'],
  ['if true then \\x. x else (\\x. x x) (\\x. x x)', '\\x. x'],
  ['let x = 2 in let y = [x, x] in [y, x]', '[[2, 2], 2]'],
  ['let x = let y = 1 in [y] in x', '[1]'],
  ['let go = \\acc xs. case xs of | [] -> acc | △ x r -> go (△ x acc) r in go [] "abc"', '"cba"'],
  ['(\\k. let go = \\n. case n of | △ u -> [go u] | _ -> k in go (△ (△ △))) 5', '[[5]]'],
  ['[if 1 2, case 1, let, of, in, else, case of, if if 1]', '[[1, 2], [1], 3, 4, 5, 6, [4], [if, 1]]'],
  ['(\\then. if then else) 1', '[1, 6]'],
  ['let x = `in` in if true then (else) else x', '6'],
])('%s equals %s', (expression, expected) => {
  expect(ternaryOf(valueOf(expression, library))).toBe(ternaryOf(valueOf(expected, library)));
});

test('a recursive function has a normal form until it has all its arguments', () => {
  const endless = 'let from = \\a b c. △ a (from b c a) in';
  expect(ternaryOf(valueOf(`${endless} from 1 2`))).toMatch(/^2/);
  expect(ternaryOf(valueOf(`${endless} case from 1 2 3 of | △ x _ -> x`))).toBe('2100');
});

test.each([
  ['case 1 of | △ -> 1 | 0 -> 2', '0', 'already matches'],
  ['case 1 of | _ -> 1 | △ u -> 2', '△ u', 'already matches'],
  ['case 1 of | △ _ -> 1 | true -> 2', 'true', 'already matches'],
  ["case 1 of | [a, 97] -> 1 | 2 -> 2 | [b, 'a'] -> 3", "[b, 'a']", 'already matches'],
  ['case 1 of | △ a b c -> 1', 'c', 'at most two children'],
  ['case 1 of | (△ a) b -> 1', 'b', 'Expected a pattern'],
  ['case 1 of | [a b] -> 1', 'b', 'Expected a pattern'],
  ['case 1 of | △ () -> 1', ')', 'Expected a pattern'],
  ['case 1 of | Std.none -> 1', 'Std.none', 'Expected a pattern'],
  ['case 1 of | △ [a -> 1', '[', 'never closed'],
  ['case 1 of |', '|', 'Expected a pattern'],
  ['case 1 of | △ ->', '', 'Expected an expression'],
  ['△ case 1 of | △ -> 1', 'of', 'goes in parentheses'],
  ['1 | 2', '|', 'no case'],
  ['1 -> 2', '->', 'An arm'],
  ['(if 1 then 2)', 'if', 'has no else'],
  ['let x = 1', 'let', 'has no in'],
  ['let 1 = 1 in 1', '1', 'Expected a variable'],
  ['let ones = △ 1 ones in ones', 'ones', 'unless it is a function'],
])('%s is faulty at %j', (expression, place, message) => {
  const { error } = compileExpression(expression, library);
  expect([expression.substr(error.offset, error.length), error.message]).toEqual([
    place,
    expect.stringContaining(message),
  ]);
});
