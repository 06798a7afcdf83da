import fc from 'fast-check';
import { expect, test } from 'vitest';
import { callText, callTree, eachCallOf } from '../../../shared/calculus/calls/call-tree';
import { profileOf } from '../../../shared/calculus/calls/profile';
import { Recorder } from '../../../shared/calculus/calls/recorder';
import { Run } from '../../../shared/calculus/calls/run';
import { Subject } from '../../../shared/calculus/calls/subject';
import { DagBuilder } from '../../../shared/calculus/dag-builder';
import { KIND, unmarked } from '../../../shared/calculus/calls/cells';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { normalize } from '../../../shared/calculus/normalize';
import { alias, apply, LEAF } from '../../../shared/calculus/term';
import { corpus } from '../../support/files';
import { termOf } from '../../support/language';
import { open } from '../../support/packing';
import { holds } from '../../support/property';
import { anyRecursion, anyTerm, program } from '../machine/programs';
import { reference } from '../machine/reference';

const { programs: prelude } = await open(corpus('valid/prelude'));
const exported = prelude.exports.map(({ name, node }) => ({ name, tree: { dag: prelude.dag, root: node } }));
const inPrelude = (expression) => new Subject(termOf(expression, prelude), exported);
const watch = { limits: DEFAULT_LIMITS };

/** Names parts of a term and of its trees, with right and wrong numbers of parameters. */
function namedParts(term, choices) {
  const parts = new Set([term]);
  for (const part of parts) if (part.kind === 'apply') parts.add(part.fn).add(part.arg);
  return choices.map(([pick, arity, isTree], index) => {
    const part = [...parts][pick % parts.size];
    const named = { name: `f${index}`, parameters: arity > 0 ? Array(arity).fill('x') : undefined };
    if (!isTree || part.kind !== 'tree') return { ...named, term: part };
    const builder = new DagBuilder();
    builder.addTrees([part.tree]);
    return { ...named, tree: { dag: builder.dag, root: pick % builder.size } };
  });
}

function ternaryAt(words, marked) {
  const cell = unmarked(words, marked);
  const children = [words[cell + 1], words[cell + 2]].slice(0, words[cell] & KIND);
  return `${words[cell] & KIND}${children.map((child) => ternaryAt(words, child)).join('')}`;
}

test(
  'whatever is named and recorded, and however often the heap is collected, results and steps are those of the plain rules',
  { tags: 'slow' },
  () => {
    const anyChoices = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.boolean()), { maxLength: 12, size: 'max' });
    const terms = fc.oneof(anyTerm, anyRecursion.map(program));
    holds(
      fc.property(terms, anyChoices, fc.constantFrom(16, 1024), (term, choices, spaceWords) => {
        const expected = reference(term, 3000);
        fc.pre(expected !== undefined);
        const subject = new Subject(term, namedParts(term, choices));
        const recorder = new Recorder(subject, { wants: (_, id) => id % 3 > 0, hasAccounts: true, maxLength: 30 });
        const run = new Run(subject, { ...DEFAULT_LIMITS, maxSteps: expected.steps }, recorder, spaceWords);
        while (!run.ending) run.advance(7);
        expect({ ternary: ternaryAt(run.heap.words, run.root), steps: run.steps }).toEqual(expected);
        const { ending, functions } = profileOf(run);
        expect(ending).toBe('finished');
        expect(functions.reduce((sum, { self }) => sum + self, 0)).toBe(expected.steps);
        expect(recorder.steps.reduce((sum, steps) => sum + steps)).toBe(expected.steps);
        for (const { self, total } of functions) expect(self <= total && total <= expected.steps).toBe(true);
      }),
      150,
    );
  },
);

test('collecting changes no call and no value', () => {
  const subject = inPrelude('take 4 (map factorial (from 1))');
  const [often, never] = [64, undefined].map((spaceWords) => {
    const recorder = new Recorder(subject, { wants: () => true, hasAccounts: true, maxLength: 60 });
    const run = new Run(subject, DEFAULT_LIMITS, recorder, spaceWords);
    run.advance(Infinity);
    return recorder.written(run.heap);
  });
  expect(often.length).toBeGreaterThan(100);
  expect(often).toEqual(never);
});

test('an endless loop runs in constant space, with its stacks folded', () => {
  const subject = inPrelude(String.raw`foldr (\n rest. if (equal n n) rest 0) 0 (from 1)`);
  const run = new Run(subject, { ...DEFAULT_LIMITS, maxSteps: 400_000 }, undefined, 4096);
  run.advance(Infinity);
  expect(run.ending).toBe('maxSteps');
  expect(run.contexts.count).toBeGreaterThan(2000);
  expect(run.heap.end - subject.image.words.length).toBeLessThan(40_000);
  expect(profileOf(run).stacks.length).toBeLessThan(20);
});

test('a run that outgrows its memory ends with what it has', { tags: 'slow' }, async () => {
  const {
    tree: { ending, calls },
  } = await callTree(inPrelude('from 1'), { depth: 1 }, { limits: { ...DEFAULT_LIMITS, maxMemoryMiB: 1 } });
  expect(ending).toBe('maxMemoryMiB');
  expect(callText(calls[0])).toMatch(/^from 1 = \[1, 2, 3, .*…$/);
});

test('calls that wait for an outer one are listed by further runs, each once and in order', async () => {
  const subject = inPrelude('factorial 9');
  const [whole, windowed] = [[], []];
  await eachCallOf(subject, 'factorial', watch, (call) => whole.push(callText(call)));
  await eachCallOf(subject, 'factorial', watch, (call) => windowed.push(callText(call)), 3);
  expect(whole.slice(-4)).toEqual(['factorial 3 = 6', 'factorial 2 = 2', 'factorial 1 = 1', 'factorial 0 = 1']);
  expect(whole).toHaveLength(10);
  expect(windowed).toEqual(whole);
});

test('an alias is a function of its own, and is evaluated once with its original', async () => {
  const original = termOf('factorial 5', prelude);
  const copy = alias(original);
  const pair = (first) => apply(apply(LEAF, first), original);
  expect(normalize(pair(copy), DEFAULT_LIMITS)).toEqual(normalize(pair(original), DEFAULT_LIMITS));
  const { tree } = await callTree(new Subject(pair(copy), [{ name: 'six', term: copy }]), { depth: 1 }, watch);
  expect(tree.calls.map(callText)).toEqual(['six = 120']);
  expect(tree.steps).toBe(reference(original, 1e6).steps);
});
