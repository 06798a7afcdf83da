import { expect, test } from 'vitest';
import { NONE } from '../../../shared/calculus/dag';
import { MAX_TRACE_STEPS, trace } from '../../../shared/calculus/steps';
import { MAX_FULLY_NAMED_NODES } from '../../../shared/calculus/steps/load';
import { MAX_STEP_LENGTH } from '../../../shared/calculus/steps/picture';
import { corpus } from '../../support/files';
import { chain, libraryOf, termOf } from '../../support/language';
import { open } from '../../support/packing';

const { programs: prelude } = await open(corpus('valid/prelude'));
const small = libraryOf('id = 0t21100\npick = △ (△ 5 △) △\nw = \\x. x x');

const page = (expression, library, from = 0, count = 100) =>
  trace(termOf(expression, library), library, { from, count });
const marked = ({ text, redex, rule }) =>
  redex
    ? `${text.slice(0, redex.start)}«${text.slice(redex.start, redex.end)}»${text.slice(redex.end)} ${rule.name}`
    : text;

test.each([
  ['42', ['42']],
  ['id "hi"', ['«id "hi"» distribute', '«△ △ "hi" (△ "hi")» discard', '"hi"']],
  ['pick △', ['«pick △» triage on a leaf', '5']],
  ['pick (△ id)', ['«pick (△ id)» triage on a stem', '△ id']],
  ['pick (△ w id)', ['«pick (△ w id)» triage on a fork', '△ w id']],
  ['△ △ 7 (w w)', ['«△ △ 7 (w w)» discard', '7']],
  ['△ (△ △ (△ (△ △)) w) △', ['△ («△ △ (△ (△ △)) w») △ discard', 'id']],
  ['pick (△ △ △ w)', ['pick («△ △ △ w») discard', '«pick △» triage on a leaf', '5']],
])('the steps of %s', (expression, expected) => {
  const { steps, ended } = page(expression, small);
  expect(steps.map(marked)).toEqual(expected);
  expect(ended).toBe('normal-form');
});

test('a shared argument is reduced once', () => {
  const { steps } = page('△ (△ △) △ (△ △ w id)', small);
  expect(steps.filter(({ text }) => text.includes('△ △ w id')).map(marked)).toEqual([
    '«△ (△ △) △ (△ △ w id)» distribute',
    '△ («△ △ w id») (△ (△ △ w id)) discard',
  ]);
});

test('pages agree with each other, abbreviations included', () => {
  const { steps, ended } = page('add 2 3', prelude, 0, 60);
  expect(ended).toBeUndefined();
  expect(steps.at(-1).text).toMatch(/‹[a-z]{6}›/);
  expect(page('add 2 3', prelude, 40, 20).steps).toEqual(steps.slice(40));
});

test('a range past the end gives the last step', () => {
  expect(page('add 19 23', prelude, Infinity)).toMatchObject({ steps: [{ text: '42' }], ended: 'normal-form' });
});

test('a loop ends at the limit', () => {
  const { steps, ended } = page('w w', small, MAX_TRACE_STEPS - 1);
  expect(steps.map(({ index }) => index)).toEqual([MAX_TRACE_STEPS - 1, MAX_TRACE_STEPS]);
  expect(ended).toBe('limit');
});

test('a redex deep inside a long term stays in view', () => {
  const [step] = page(`[${'"an item", '.repeat(5000)}id 7, ${'"an item", '.repeat(5000)}1]`, small, 0, 1).steps;
  expect(step.text.length).toBeLessThanOrEqual(MAX_STEP_LENGTH);
  expect(marked(step)).toMatch(/^… .*«id 7».* … distribute$/);
});

test('past the size limit, only the exports that the term mentions are named', () => {
  const firstText = (size) => {
    const { dag } = chain(size - 1, (below) => [below, NONE]);
    const exports = [2, 3].map((node) => ({ name: `s${node}`, node }));
    return page('△ s2', { dag, exports }).steps[0].text;
  };
  expect([firstText(MAX_FULLY_NAMED_NODES), firstText(MAX_FULLY_NAMED_NODES + 1)]).toEqual(['s3', '△ s2']);
});
