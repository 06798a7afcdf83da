import { describe, expect, test } from 'vitest';
import { completionsAt } from '../../../shared/languages/analysis/completion';
import { commentOf, signatureOf } from '../../../shared/languages/analysis/describe';
import { foldsOf } from '../../../shared/languages/analysis/folding';
import { nameTyped, rename } from '../../../shared/languages/analysis/rename';
import { occurrenceAt, placesOf, unusedDefinitions } from '../../../shared/languages/analysis/source-map';
import { MAX_FAULTS_READ_PAST, ParsedSource } from '../../../shared/languages/parsed-source';
import { TREE } from '../../../shared/languages/tree';
import { mapSource } from '../../support/language';

/** `‸` is the cursor. */
function at(marked) {
  const offset = marked.indexOf('‸');
  const map = mapSource(marked.replace('‸', ''));
  return { map, offset, binding: occurrenceAt(map, offset)?.binding };
}

const edited = (text, edits) =>
  edits.reduceRight((done, { start, end, text: put }) => done.slice(0, start) + put + done.slice(end), text);

test.each([
  '«a» = 1\nb = [«‸a», \\a. a, «`a`», "a"] -- a',
  'a = 1\nb = \\«a‸». [«a», \\a. a, «a»]\nc = a',
  'f = («‸x» y : «x») x',
  'f = λ«‸x».λy.«x» y',
  '«ok?» = 1\nb = «ok?‸»',
  'b = «‸later»\n«later» = 1',
  'a = «‸other» 1\nb = «other»',
  'f = \\x. case x of | △ «‸u» -> «u» | △ u v -> u',
  'f = \\k. [let «k» = \\n. «‸k» n in «k», k]',
  '«f» = \\x. if x then «‸f» x else △',
  // Faults before a use do not hide it.
  '«‸a» = 1\nb = ) @ 0x1 "\\q a" «a» (\\. «a» [,«a»',
  '«‸a» = 1\nb = (\\a. ) «a»\n«a» 2\nc x = «a»\n= «a»',
  '«a» = (\nb = «‸a»',
])('the name at the cursor stands at the marks in %j', (marked) => {
  const { map, binding } = at(marked.replace(/[«»]/g, ''));
  const marks = placesOf(binding)
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end }) => ({ start, end, text: `«${map.text.slice(start, end)}»` }));
  expect(edited(map.text, marks)).toBe(marked.replace('‸', ''));
});

test('past the limit on faults, a definition is read up to its first', () => {
  const { definitions } = mapSource(`a = 1\nb =${' )'.repeat(MAX_FAULTS_READ_PAST)} a\nc = a ) a`);
  expect(definitions[0].uses).toHaveLength(2);
});

describe('rename', () => {
  test.each([
    ['‸a = 1\nb = [a, \\a. a]', 'c', 'c = 1\nb = [c, \\a. a]'],
    ['‸a = 1\nb = a', 'two words', '`two words` = 1\nb = `two words`'],
    ['‸a = 1\nb = a', '`ok?`', 'ok? = 1\nb = ok?'],
    ['f = 1\n‸`a b` = 1\nb = f`a b`f', 'c', 'f = 1\nc = 1\nb = f c f'],
    ['f = \\‸x y. x (', 'y2', 'f = \\y2 y. y2 ('],
    ['a = 1\nf = \\‸x. x', 'a', 'a = 1\nf = \\a. a'],
  ])('%j to %s', (marked, typed, expected) => {
    const { map, binding } = at(marked);
    expect(
      edited(map.text, rename(new ParsedSource(TREE, map.text), [{ binding, name: nameTyped(typed) }]).edits),
    ).toBe(expected);
  });

  test.each([
    ['‸a = 1\nb = 2', 'b', 'already defined'],
    ['‸a = 1\nb = \\x. a', 'x', 'would change'],
    ['‸a = 1\nb = other', 'other', 'would change'],
    ['a = 1\nb = \\‸x. a', 'a', 'would change'],
    ['b = \\‸x y. x', 'y', 'would change'],
    ['b = \\‸x. x t', 't', 'would change'],
    ['b = \\‸x. x', 'a.b', 'one word'],
    ['‸a = 1', 'true', 'built in'],
    ['‸a = 1', '', 'at least one'],
  ])('%j to %j is refused', (marked, name, why) => {
    const { map, binding } = at(marked);
    expect(rename(new ParsedSource(TREE, map.text), [{ binding, name }]).refusal).toContain(why);
  });
});

test.each([
  ['a = 1\nb = \\x y. ‸\nc = 2', '', ['y', 'x', 'a']],
  ['a = 1\nb = \\x. (\\y. y) (f‸', 'f', ['x', 'a']],
  ['a = 1\nb = \\a.a‸', 'a', ['a']],
  ['a = 1\nb = \\x.‸', '', ['x', 'a']],
  ['Nat.add = 1\nb = Nat.‸', 'Nat.', ['Nat.add']],
  ['`a b` = 1\nb = \\x.\n  `a ‸', '`a ', ['x', 'a b']],
])('completion in %j replaces %j with one of %j', (marked, word, names) => {
  const { map, offset } = at(marked);
  const { typed, bindings } = completionsAt(map, offset);
  expect([map.text.slice(typed.start, typed.end), bindings.map(({ name }) => name)]).toEqual([word, names]);
});

test.each(['a = 1\nb‸', 'a = "a‸', 'a = 1 -- a‸', 'a = \\x‸', 'a = 1‸'])('there is no completion in %j', (marked) => {
  const { map, offset } = at(marked);
  expect(completionsAt(map, offset)).toBeUndefined();
});

test.each([
  ['f = \\a b. \\c. a (\\d. d)', 'f = \\a b c. …'],
  ['f = (a b : -- why\n  a)', 'f = \\a b. …'],
  ['f = (\\a. a) 1', 'f = (\\a. a) 1'],
  ['f =\n  fix (\\f n.\n  n)', 'f = fix (\\f n. …'],
])('%j is summed up as %s', (text, signature) => {
  expect(signatureOf(mapSource(text), mapSource(text).definitions[0])).toBe(signature);
});

test('a definition has the comment directly above it', () => {
  const text = '-- Title.\r\n\r\n-- One.\r\n-- Two.\r\na = 1\r\n  -- Inside.\r\nb = 2';
  expect(mapSource(text).definitions.map((found) => commentOf(mapSource(text), found))).toEqual([['One.', 'Two.'], []]);
});

test('a private name is unused when only its own definition mentions it', () => {
  const unused = unusedDefinitions(mapSource('_a = 1\n_b = \\x. _b\n_c = 1\nd = \\_a. ) _c\ne = \\_b. _b'));
  expect(unused.map(({ name }) => name)).toEqual(['_a', '_b']);
});

test('folds follow indentation and comments', () => {
  expect(foldsOf('-- a\n-- b\nf =\n  g\n    1\n\n  2\n\n-- c\nh = 1', '--')).toEqual([
    { startLine: 0, endLine: 1, kind: 'comment' },
    { startLine: 2, endLine: 6 },
    { startLine: 3, endLine: 4 },
  ]);
});
