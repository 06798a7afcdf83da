import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { UNKNOWN } from '../../../shared/calculus/dag';
import { compileExpression, spellName } from '../../../shared/languages/tree/syntax';
import { MAX_VARIABLE_ROUTES } from '../../../shared/languages/tree/syntax/parser';
import { measure } from '../../../shared/calculus/values';
import { libraryOf, ternaryOf, valueOf } from '../../support/language';

const library = libraryOf(
  'id = 0t21100\nNat.add = 1\n`two words` = 2\n`true` = 3\nreverse = 4\ngröße = 5\nok? = 6\nλ = 7\nλa.b = 8',
);
const variables = (count) => Array.from({ length: count }, (_, i) => `x${i}`);

test.each([
  ['△', '0'],
  ['t (t t) t', '2100'],
  ['△△△', '200'],
  ['true', '10'],
  ['false', '0'],
  ['0', '0'],
  ['006', '202102100'],
  ['[]', '0'],
  ['[false, true]', '202100'],
  ['""', '0'],
  ['"\\u0001"', '221000'],
  ['0t21100 -- the identity', '21100'],
])('%s is %s', (expression, ternary) => {
  expect(ternaryOf(valueOf(expression))).toBe(ternary);
});

test.each([
  ['"a\\n🌳\\ud83c\\udf33\\/"', '[97, 10, 127795, 127795, 47]'],
  ['9007199254740993', `[true, ${'false, '.repeat(52)}true]`],
  ['[Nat.add, `two words`, `true`, `id` 4, größe]', '[1, 2, 3, 4, 5]'],
  ['(\\x y.y) 1 2', '2'],
  ['(\\x.Nat.add) 7', '1'],
  ['(\\x x. x) 1 2', '2'],
  ['[ok?, `ok?`, (\\go! t?. go!) 1 2]', '[6, 6, 1]'],
  ['(a b : [b, a]) 1 2', '[2, 1]'],
  ['(a: b -- why\n : a) 1 2', '1'],
  ['x : x', '\\x. x'],
  ['(\\a b : a) 1 2', '1'],
  ['(λx y. y) 1 2', '2'],
  ['(λf.λx.f x) id 3', '3'],
  ['(λ x. x) 1', '1'],
  ['id λx. x', '\\x. x'],
  ['[λ, λa.b, (\\λx. λx) 1, (\\λx. λx Nat.add) id]', '[7, 8, 1, 1]'],
  ['[1, 2,]', '[1, 2]'],
  ['(\\id. id) 7', '7'],
  ['(\\h t. [t, h]) 1 2', '[2, 1]'],
  ['[(\\t. t) 1, t]', '[1, △]'],
  ['(\\f. f 3) \\x. [x, x]', '[3, 3]'],
  ['(\\x y. x) 1 [(\\x. x x) (\\x. x x)]', '1'],
])('%s equals %s', (expression, expected) => {
  expect(ternaryOf(valueOf(expression, library))).toBe(ternaryOf(valueOf(expected)));
});

test.each([
  ['', '', 'Expected an expression'],
  ['id revrese', 'revrese', 'Did you mean reverse?'],
  ['add', 'add', 'Did you mean Nat.add?'],
  ['\\first. frist', 'frist', 'Did you mean first?'],
  ['"🌳" (id', '(', 'never closed'],
  ['[1, 2', '[', 'never closed'],
  ['1)', ')', 'no ( is open'],
  ['1, 2', ',', 'no [ is open'],
  ['[(1]', ']', 'Expected ")"'],
  ['[,]', ',', 'Expected an expression'],
  ['[1,,]', ',', 'Expected an expression'],
  ['id 1 : 2', ':', '(x y : body)'],
  ['(a :)', ')', 'Expected an expression'],
  ['1?', '?', 'Only a name'],
  ['ok', 'ok', 'Did you mean `ok?`?'],
  ['()', ')', 'Expected an expression'],
  ['\\x', '\\', 'variables and a dot'],
  ['\\. 1', '.', 'Expected a variable'],
  ['\\true. 1', 'true', 'variables and a dot'],
  ['1 "abc', '"abc', 'no closing "'],
  ['"a\\qb"', '\\q', 'Unknown escape'],
  ['0x10', '0x10', 'not a number'],
  ['1.5', '.', 'numbers are whole'],
  ['-1', '-', 'no negative numbers'],
  ["'ab'", "'ab'", 'double quotes'],
  ["''", "''", 'one character'],
  ['++ "a"', '++', 'before "++"'],
  ['1 + 2', '+', 'no arithmetic'],
  ['0t213', '3', 'Expected 0, 1 or 2'],
  ['0t21', '1', '2 more subtrees'],
  ['0t1021', '21', 'complete before'],
  ['#xyz', '#xyz', 'hex digits'],
  ['#ab', '#ab', "No node's hash"],
  ['\x1b', '\x1b', '"\\u001b"'],
])('%j is refused at %j', (text, at, message) => {
  const { error } = compileExpression(text, library);
  expect(text.slice(error.offset, error.offset + error.length)).toBe(at);
  expect(error.message).toContain(message);
});

test.each([
  ['[(1) (2) (3)]', ['(1) (2) (3)']],
  ['[1 2 3]', ['1 2 3']],
  ['[id, "a" "b", (id) (id 1), true false,]', ['"a" "b"', '(id) (id 1)', 'true false']],
  ['[[1] [2], (1) id]', ['[1] [2]', '(1) id']],
  ['[(1), id 1, △ △ (△ △), (1 2), (\\x. x) 1, \\x. 1 x]', []],
  ['(1) (2)', []],
])('%s warns of missing commas at %j', (text, places) => {
  const { warnings } = compileExpression(text, library);
  expect(warnings.map(({ offset, length }) => text.slice(offset, offset + length))).toEqual(places);
  for (const { message } of warnings) expect(message).toContain('commas');
});

test.each([
  ['id world', 'Unknown name world. The nearest export is id. If it is text, put it in double quotes.'],
  ['[revers]', 'Unknown name revers. Did you mean reverse? If it is text, put it in double quotes.'],
  ['id (revers 1)', 'Unknown name revers. Did you mean reverse?'],
])('the bare word in %s is explained', (text, message) => {
  expect(compileExpression(text, library).error.message).toBe(message);
});

test('a hash prefix must be unique, in either letter case', () => {
  const [{ node }] = library.exports;
  const hashed = { ...library, nodesWithPrefix: (prefix) => ({ a: [node, 0], ab: [node] })[prefix] };
  expect(ternaryOf(valueOf('#AB', hashed))).toBe('21100');
  expect(compileExpression('#a', hashed).error.message).toContain('ambiguous');
});

test('an export without a node is an error', () => {
  const damaged = { ...library, exports: [{ name: 'lost', node: UNKNOWN }] };
  expect(compileExpression('lost', damaged).error.message).toContain('not in the bundle');
});

test.each([
  ['Nat.add', 'Nat.add'],
  ['größe', 'größe'],
  ['t', '`t`'],
  ['not?', '`not?`'],
  ['a.', '`a.`'],
  ['1st', '`1st`'],
  ['a`\\\n', '`a\\`\\\\\\n`'],
])('the name %j is spelled %s', (name, spelling) => {
  expect(spellName(name)).toBe(spelling);
});

describe('size', () => {
  test('nesting has no limit', () => {
    const depth = 30_000;
    expect(measure(valueOf(`${'(△ '.repeat(depth)}△${')'.repeat(depth)}`)).depth).toBe(depth);
    expect(measure(valueOf(`${'['.repeat(depth)}${']'.repeat(depth)}`)).depth).toBe(depth - 1);
    expect(measure(valueOf(`${'\\_. '.repeat(depth)}△`)).depth).toBe(depth);
    expect(measure(valueOf(`0t${'1'.repeat(depth)}0`)).depth).toBe(depth);
  });

  test('a function of 200 variables runs, and has a few nodes for each', () => {
    const names = variables(200);
    const reversing = `\\${names.join(' ')}. [${names.toReversed().join(', ')}]`;
    const numbers = names.map((_, i) => i);
    expect(ternaryOf(valueOf(`(${reversing}) ${numbers.join(' ')}`))).toBe(
      ternaryOf(valueOf(`[${numbers.toReversed().join(', ')}]`)),
    );
    expect(measure(valueOf(reversing)).distinctNodes).toBeLessThan(40 * names.length);
  });

  test('a function is refused just past the limit on its variables', { tags: 'slow' }, () => {
    // Each application of `x x x …` leads one variable.
    const repeating = (applications) => compileExpression(`\\x.${' x'.repeat(applications + 1)}`, library);
    expect(repeating(MAX_VARIABLE_ROUTES + 1).error.message).toContain('too large');
  });
});

describe('the corpus prelude, compiled here', () => {
  const corpus = (name) => readFileSync(new URL(`../../fixtures/corpus/${name}`, import.meta.url), 'utf8');
  test.each(JSON.parse(corpus('evaluate.json')))('$export $args', ({ export: name, args, ternary }) => {
    const expression = [name, ...args.map((arg) => `(${arg})`)].join(' ');
    expect(ternaryOf(valueOf(expression, libraryOf(corpus('prelude.tree'))))).toBe(ternary);
  });
});
