import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { run } from '../../../shared/calculus/machine/run';
import { DEFAULT_TUNING } from '../../../shared/calculus/machine/tuning';
import { apply, treeTerm } from '../../../shared/calculus/term';
import { corpus } from '../../support/files';
import { ternaryOf } from '../../support/language';
import { mutants } from '../../support/mutants';
import { open } from '../../support/packing';
import { holds } from '../../support/property';
import { anyRecursion, anyTerm, anyTuning, NEVER_HOT, program } from './programs';
import { reference } from './reference';

const BUDGET = 20_000;
const LIMITS = { ...DEFAULT_LIMITS, maxSteps: 10_000 * BUDGET };

function check(term, tuning) {
  const expected = reference(term, BUDGET);
  fc.pre(expected !== undefined);
  const outcome = run(term, LIMITS, tuning);
  expect(outcome.kind === 'value' ? ternaryOf(outcome.tree) : outcome).toBe(expected.ternary);
  const isPlain = tuning.hotAfter === NEVER_HOT.hotAfter && expected.steps <= tuning.longAfter;
  if (isPlain) expect(outcome.steps).toBe(expected.steps);
}

describe('the machine agrees with the reference', () => {
  it('on any term', { tags: 'slow' }, () => {
    holds(fc.property(anyTerm, anyTuning, check), 3000);
  });

  it('on recursive functions', { tags: 'slow' }, () => {
    holds(
      fc.property(anyRecursion, anyTuning, (source, tuning) => check(program(source), tuning)),
      1500,
    );
  });

  it('on working programs with parts swapped', { tags: 'slow' }, async () => {
    const anyMutant = mutants((await open(corpus('valid/prelude'))).programs);
    const anyArgument = fc.constantFrom('0', '1', '6', '[3, 1, 2]', 'succ', 'add', '[true, false]').map(program);
    holds(
      fc.property(anyMutant, fc.array(anyArgument, { maxLength: 3 }), anyTuning, ({ dag, exports }, args, tuning) => {
        const fn = treeTerm({ dag, root: exports[0].node });
        check(
          args.reduce((call, arg) => apply(call, arg), fn),
          tuning,
        );
      }),
      500,
    );
  });

  const repeated = (count, item) => Array.from({ length: count }, (_, index) => item.replaceAll('#', index));
  const list = (count, item) => `[${repeated(count, item).join(', ')}]`;
  const longWay = `${String.raw`(\y. y) (`.repeat(500)}n${')'.repeat(500)}`;

  it.each([
    ['a function that is inspected', String.raw`match 0 (\u. u) (\u v. [v, u]) ((\f y. succ (f y) (y f)) pred)`],
    ['a fork whose shape is not known yet', String.raw`(\a b. [△ a 1 b, △ a 1 (△ b)]) (succ 2) (pred 1)`],
    ['a tree that is inspected and applied', String.raw`(\f x. if f (f x) x) (match (succ 1) succ △) (pred 1)`],
    [
      'more arguments than a template takes',
      `(\\${repeated(9, 'x#').join(' ')}. ${list(9, 'x# △')}) 1 2 3 4 5 6 7 8 9`,
    ],
    [
      'more slots than a shape has',
      String.raw`(\n. (\xs. △ (if n (\y. y xs y) xs) (\z. z ${list(100, 'succ n')} z)) n) 6`,
    ],
    ['more cells than a template builds', String.raw`(\n. ${list(400, '△ n')}) (succ 6)`],
    ['more steps than a template stands for', String.raw`(\n. ${longWay}) (succ 6)`],
    ['more steps than are taken ahead of need', String.raw`(\n. △ n (${longWay})) (succ 6)`],
  ])('on %s', (_, source) => {
    const term = program(source);
    const expected = reference(term, 10 * BUDGET).ternary;
    holds(
      fc.property(anyTuning, (tuning) => ternaryOf(run(term, LIMITS, tuning).tree) === expected),
      40,
    );
  });

  it('on long runs that keep much alive', () => {
    holds(
      fc.property(fc.integer({ min: 1, max: 600 }), anyTuning, (count, tuning) => {
        const descending = Array.from({ length: count }, (_, index) => count - index);
        const outcome = run(program(`[reverse (take ${count} (from 1)), times ${count} succ 0]`), LIMITS, tuning);
        const expected = reference(program(`[[${descending.join(', ')}], ${count}]`), BUDGET);
        expect(ternaryOf(outcome.tree)).toBe(expected.ternary);
      }),
      40,
    );
  });
});

describe('step counts', () => {
  it.each([
    ['when garbage is collected', { youngBytes: 64 }, { youngBytes: DEFAULT_TUNING.youngBytes }],
    ['what is compiled', { compileAfter: 0 }, { compileAfter: 2, stepsPerSlice: 40 }],
    ['where the slices end', { stepsPerSlice: 7 }, { stepsPerSlice: BUDGET }],
  ])('do not depend on %s', (_, some, other) => {
    holds(
      fc.property(anyRecursion, anyTuning, (source, tuning) => {
        const term = program(source);
        const steps = (change) => run(term, { ...LIMITS, maxSteps: BUDGET }, { ...tuning, ...change }).steps;
        expect(steps(some)).toBe(steps(other));
      }),
    );
  });

  it('do not depend on a collection that interrupts the memo once its share is used up', () => {
    const onLeaf = String.raw`match acc (\_. △ △ △ (self self) △) (\p _. match △ (\_. △ △ △) (\_ _. △ △ △) (△ △ p (self self))) △`;
    const fn = String.raw`fix (\go tree acc. match (${onLeaf}) (\_ _. △) (\u v. △ (if (go u v) (go u v) (go u v))) tree)`;
    const term = program(String.raw`(\f. [f 0 0t121120201012020200, f 0t21211202010120202000 f]) (${fn})`);
    const eager = {
      hotAfter: 0,
      longAfter: 0,
      memoAfter: 40,
      memoBytes: 40_000,
      maxSpeculation: 3000,
      stepsPerTick: 0,
    };
    const steps = (youngBytes) => run(term, LIMITS, { ...DEFAULT_TUNING, ...eager, youngBytes }).steps;
    expect(steps(64)).toBe(steps(DEFAULT_TUNING.youngBytes));
  });

  // Each level uses the one below twice. Without sharing it would take 2^60 steps.
  it.each([
    ['an argument', String.raw`times 60 (\r. if r r r) true`],
    [
      'what a function works out before its last argument',
      String.raw`times 60 (\f. (\r y. if r y r) (f (f true))) (\y. y) true`,
    ],
    [
      'a part of a function that does not use its argument',
      String.raw`times 60 (\f y. if (f (f true)) y y) (\y. y) true`,
    ],
  ])('show that %s is evaluated once', (_, source) => {
    holds(
      fc.property(anyTuning, (tuning) => {
        expect(ternaryOf(run(program(source), { ...LIMITS, maxSteps: 1_000_000 }, tuning).tree)).toBe('10');
      }),
      40,
    );
  });
});
