import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NONE } from '../../../shared/calculus/dag';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { run } from '../../../shared/calculus/machine/run';
import { DEFAULT_TUNING } from '../../../shared/calculus/machine/tuning';
import { normalize } from '../../../shared/calculus/normalize';
import { apply, treeTerm } from '../../../shared/calculus/term';
import { chain, ternaryOf } from '../../support/language';
import { holds } from '../../support/property';
import { anyRecursion, anyTuning, program } from './programs';
import { reference } from './reference';

const FEW_STEPS = { ...DEFAULT_LIMITS, maxSteps: 20_000_000 };
const resultOf = (outcome) => (outcome.kind === 'value' ? ternaryOf(outcome.tree) : outcome);
const normalFormOf = (source) => reference(program(source), 1e6).ternary;

/** Long from the start, with a memo, and with functions that are specialised at once. */
const anyMemo = anyTuning.map((tuning) => ({
  ...tuning,
  hotAfter: 0,
  longAfter: 0,
  codeBytes: DEFAULT_TUNING.codeBytes,
  memoBytes: tuning.memoBytes || 20_000,
}));

describe('work that repeats on equal values is done once', () => {
  const doublings = (count) => String.raw`(times ${count} (\x. △ x x) △)`;

  it.each([
    ['shared subtrees', `equal ${doublings(64)} ${doublings(64)}`, 'true'],
    ['shared subtrees that differ in the end', `equal (△ ${doublings(64)} 1) (△ ${doublings(64)} 2)`, 'false'],
    ['very many shared subtrees', `equal ${doublings(5000)} ${doublings(5000)}`, 'true'],
    ['numbers that are worked out again and again', 'fib 70', '190392490709135'],
    [
      'functions that are made again and again',
      String.raw`times 50 (\k f. and (k (\x. f (succ x))) (k (\x. f (succ x)))) (\f. f 0) (\_. true)`,
      'true',
    ],
  ])('on %s', (_, source, expected) => {
    expect(resultOf(normalize(program(source), FEW_STEPS))).toBe(normalFormOf(expected));
  });

  it('on a dag that holds each node twice', () => {
    // Each pair of nodes has the pair before it as children, in either order.
    const below = (node) => (node & ~1) - 2;
    const left = Int32Array.from({ length: 130 }, (_, node) => (node < 2 ? NONE : below(node) + (node & 1)));
    const right = left.map((child) => (child === NONE ? NONE : child ^ 1));
    const term = apply(apply(program('equal'), treeTerm({ dag: { left, right }, root: 129 })), treeTerm(chain(64)));
    expect(resultOf(normalize(term, FEW_STEPS))).toBe('10');
  });

  it('but not without the memo', () => {
    const outcome = run(program('fib 70'), FEW_STEPS, { ...DEFAULT_TUNING, memoBytes: 0 });
    expect(outcome).toMatchObject({ kind: 'limit', limit: 'maxSteps' });
  });
});

describe('the memo agrees with the reference', () => {
  it('on functions that are called again with equal arguments', { tags: 'slow' }, () => {
    holds(
      fc.property(anyRecursion, anyMemo, (source, tuning) => {
        const term = program(`[${source}, ${source}, ${source}]`);
        const expected = reference(term, 60_000);
        fc.pre(expected !== undefined);
        expect(resultOf(run(term, DEFAULT_LIMITS, tuning))).toBe(expected.ternary);
      }),
      500,
    );
  });

  it.each([
    ['arithmetic', '[fib 12, fib 11, equal (fib 9) (add (fib 8) (fib 7))]'],
    [
      'an argument that never ends and is passed along',
      String.raw`fix (\go n loop. case n 7 (\_ _. go (pred n) (△ loop n))) 60 (self self)`,
    ],
    ['endless lists', '[take 40 (from 1), take 40 (from 1), last (take 90 (from 20))]'],
    [
      'a result with a part that never ends',
      String.raw`case (times 50 (\pair. case pair 0 (\n _. △ (succ n) (self self))) [0]) 0 (\n _. n)`,
    ],
    [
      'closures that are applied and then looked into',
      String.raw`(\f. [f 1, f, f 1, f]) (times 6 (\f x. succ (f x)) (\x. x))`,
    ],
    ['more values than the memo holds', 'equal (reverse (take 150 (from 1))) (reverse (take 150 (from 1)))'],
  ])('on %s', (_, source) => {
    const term = program(source);
    const expected = normalFormOf(source);
    holds(
      fc.property(anyMemo, (tuning) => {
        expect(resultOf(run(term, DEFAULT_LIMITS, tuning))).toBe(expected);
      }),
      40,
    );
  });
});

describe('limits with the memo', () => {
  it('allow exactly the steps that a run takes', () => {
    const term = program('fib 16');
    holds(
      fc.property(anyTuning, (tuning) => {
        const { steps } = run(term, DEFAULT_LIMITS, tuning);
        expect(run(term, { ...DEFAULT_LIMITS, maxSteps: steps }, tuning)).toMatchObject({ kind: 'value', steps });
        expect(run(term, { ...DEFAULT_LIMITS, maxSteps: steps - 1 }, tuning).kind).toBe('limit');
      }),
      25,
    );
  });

  it('leave its space to a heap that needs it', () => {
    const term = program('last (reverse (take 100000 (repeat true)))');
    const fits = (maxMemoryMiB, memoBytes) =>
      run(term, { ...DEFAULT_LIMITS, maxMemoryMiB }, { ...DEFAULT_TUNING, memoBytes }).kind === 'value';
    let enough = 1;
    while (!fits(enough, 0)) enough *= 1.05;
    expect(enough).toBeGreaterThan(2);
    expect(fits(enough * 1.02, DEFAULT_TUNING.memoBytes)).toBe(true);
  });
});

describe('the definitions of a long run', () => {
  it('are folded into constants, and specialised', () => {
    const unfinished = String.raw`(\f. times 20000 f 0) (fix (\succ n. case n 1 (\b r. if b (△ false (succ r)) (△ true r))))`;
    const steps = (longAfter) =>
      run(program(unfinished), DEFAULT_LIMITS, { ...DEFAULT_TUNING, memoBytes: 0, longAfter }).steps;
    expect(steps(0)).toBeLessThan(0.9 * steps(Infinity));
  });
});
