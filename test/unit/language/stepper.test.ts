import { expect, test } from 'vitest';
import { NONE } from '../../../shared/calculus/dag';
import { MAX_EXPRESSION_NODES } from '../../../shared/decompiler/expression';
import { MAX_TRACE_STEPS, trace } from '../../../shared/calculus/steps';
import { stepPage, summariseSteps } from '../../../shared/calculus/steps/stepper';
import { gistOf, gistOfWhole } from '../../../shared/inspection/gist';
import { corpus } from '../../support/files';
import { chain, libraryOf, termOf } from '../../support/language';
import { open } from '../../support/packing';

const { programs: prelude } = await open(corpus('valid/prelude'));
const small = libraryOf('id = 0t21100\npick = △ (△ 5 6) 7\nw = \\x. x x');

const summary = (expression, library) => summariseSteps(termOf(expression, library), library);
const page = (expression, library, from = 0, count = 1) =>
  stepPage(termOf(expression, library), library, (tree, options) => gistOfWhole(library, tree, options), {
    from,
    count,
  });
const marksOf = ({ text, marks }) =>
  Object.fromEntries(marks.map(({ kind, start, end }) => [kind, text.slice(start, end)]));

test.each([
  ['△ △ 5 6', { y: '5', z: '6' }],
  ['△ (△ 5) 6 7', { x: '5', y: '6', z: '7' }],
  ['△ (△ id 6) w 0', { w: 'id', x: '6', y: 'w' }],
  ['△ (△ id 6) w (△ 8)', { w: 'id', x: '6', y: 'w', u: '8' }],
  ['△ (△ id 6) w (△ 8 w)', { w: 'id', x: '6', y: 'w', u: '8', v: 'w' }],
])('the rule’s variables are marked in %s', (expression, bound) => {
  const [{ term, bindings }] = page(expression, small).stops;
  expect(marksOf(term)).toEqual({ redex: expression, ...bound });
  expect(Object.fromEntries(bindings.map(({ variable, text }) => [variable, text]))).toEqual(bound);
});

test('variables that a name or a literal hides are still given', () => {
  const [{ term, bindings }] = page('pick 9', small).stops;
  expect(marksOf(term)).toEqual({ redex: 'pick 9' });
  expect(bindings.map(({ variable, text }) => `${variable} = ${text}`).join(', ')).toBe(
    'w = 5, x = 6, y = 7, u = true, v = 4',
  );
});

test.each([
  ['add 0 3', 'add 0 3'],
  ['append [2, 3] [1]', 'append [2, 3] [1]'],
  ['append [[2], [3, 1]] []', 'append [[2], [3, 1]] 0'],
  ['△ △ [2, 3] 1', '△ △ [2, 3] 1'],
  ['[2, 3]', '[2, 3]'],
  ['0', '0'],
])('data in %s is written as a result is', (expression, text) => {
  const [{ term, call }] = page(expression, prelude).stops;
  expect(term.text).toBe(text);
  if (call) expect(call.text).toBe(text);
});

test('a small function without a name is shown as source', () => {
  expect(page('△ △ (\\a b. b a) 5', small).stops[0].term.text).toMatch(/^△ △ \(\\(\w+) (\w+)\. \2 \1\) 5$/);
});

test('every abbreviation is explained', () => {
  const { stops, nicknames } = page('add 2 3', prelude, 0, 60);
  const used = stops.flatMap(({ term }) => term.text.match(/‹\w+›/g) ?? []);
  expect(used.length).toBeGreaterThan(0);
  for (const abbreviation of used) expect(nicknames[abbreviation]).toMatch(/\S/);
});

test('recursive calls are found, with the values of their arguments, and looking ahead changes no step', () => {
  const { total, ended, calls } = summary('factorial 3', prelude);
  const plain = trace(termOf('factorial 3', prelude), prelude, { from: Infinity, count: 1 });
  expect([total, ended]).toEqual([plain.steps[0].index, 'normal-form']);
  const { steps } = calls.find(({ name }) => name === 'factorial');
  expect(steps.map((step) => page('factorial 3', prelude, step).stops[0].call.text)).toEqual([
    'factorial 3',
    'factorial 2',
    'factorial 1',
    'factorial 0',
  ]);
  const rules = (list) => list.map(({ rule }) => rule.name);
  expect(rules(page('factorial 3', prelude, 0, 300).stops)).toEqual(
    rules(trace(termOf('factorial 3', prelude), prelude, { from: 0, count: 300 }).steps),
  );
});

test('the identity is a call only where the expression names it', () => {
  const called = (expression) => summary(expression, prelude).calls.map(({ name }) => name);
  expect(called('succ 1')).not.toContain('id');
  expect(called('id 1')).toEqual(['id']);
});

test('a loop ends at the limit, and an argument that never ends is left out', () => {
  expect(summary('w w', small)).toMatchObject({ total: MAX_TRACE_STEPS, ended: 'limit' });
  expect(page('w w', small, MAX_TRACE_STEPS, 5).stops).toHaveLength(1);
  expect(page('id (w w)', small).stops[0].call.text).toBe('id …');
});

test('a function that is too large to read is still a function, shown by its start', () => {
  const tree = chain(MAX_EXPRESSION_NODES + 1, (below) => [below, NONE]);
  const library = { dag: tree.dag, exports: [] };
  expect(gistOf(library, tree, { maxLength: 12 })).toBeUndefined();
  expect(gistOfWhole(library, tree, { maxLength: 12 })).toMatchObject({ kind: 'function', text: '△ (△ (△ (△ …' });
});
