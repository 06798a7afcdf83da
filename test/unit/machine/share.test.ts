import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { run } from '../../../shared/calculus/machine/run';
import { DEFAULT_TUNING } from '../../../shared/calculus/machine/tuning';
import { ternaryOf } from '../../support/language';
import { holds } from '../../support/property';
import { anyRecursion, program } from './programs';

/** Lists that depend on a number `i`, and have no end or a distant one. Their items are full of repeated work. */
const LISTS = [
  String.raw`fix (\go n. △ (fib k) (go n)) i`,
  String.raw`fix (\go n. △ (add n (fib k)) (go (succ n))) i`,
  String.raw`fix (\g a. match (fib k) (\u. △ (g u) (g a)) (\u v. g v) a) (△ i (△ △))`,
  String.raw`fix (\go n. △ (fib k) (△ (go (succ n)) (go (add n n)))) i`,
  String.raw`take 300 (fix (\go n. △ (times k succ n) (go (succ n))) i)`,
  String.raw`take 40 (fix (\go n. △ (fib (add k n)) (go (pred n))) (take 2 i))`,
  String.raw`△ (fib k) (△ i (self self))`,
  String.raw`△ k (last (from i))`,
];

/** Each needs only the start of `xs`. The loops pass it through functions that the memo may watch. */
const USES = [
  String.raw`case xs 0 (\x _. x)`,
  String.raw`case (times 3 (\ys. case ys [] (\y rest. △ (succ y) rest)) xs) 0 (\x _. x)`,
  String.raw`fix (\go n ys. case n (case ys 0 (\y _. y)) (\_ _. go (pred n) ys)) k xs`,
  String.raw`add (fib k) (last (take 1 xs))`,
];

const summing = (list, use, k, count) => String.raw`(\k. fix (\loop i sum. case i sum (\_ _.
  (\next. if (equal next next) (loop (pred i) next) 0) (add sum ((\xs. ${use}) (${list}))))) ${count} 0) ${k}`;

const anyWasteful = fc
  .tuple(
    fc.constantFrom(...LISTS),
    fc.constantFrom(...USES),
    fc.integer({ min: 2, max: 9 }),
    fc.integer({ min: 20, max: 300 }),
  )
  .map((choices) => summing(...choices));

/** From a memo that is opened early, as it is, to one that watches everything. */
const anyEagerMemo = fc
  .record({
    memoAfter: fc.constantFrom(0, 20_000),
    hotAfter: fc.constantFrom(0, DEFAULT_TUNING.hotAfter),
    memoBytes: fc.constantFrom(40_000, 1 << 22),
    lookupSteps: fc.constantFrom(0, 8, DEFAULT_TUNING.lookupSteps),
    stepsPerTick: fc.constantFrom(10, 200),
  })
  .map((tuning) => ({ ...DEFAULT_TUNING, longAfter: 0, ...tuning }));

/** Returns the steps without the memo, or 0 if those pass `maxSteps`. */
function expectAtMostTwice(term, tuning, maxSteps = DEFAULT_LIMITS.maxSteps) {
  const without = run(term, { ...DEFAULT_LIMITS, maxSteps }, { ...tuning, memoBytes: 0 });
  if (without.kind !== 'value') return 0;
  // A speculation is checked once a tick, which counts only in a run that gets the memo at once.
  const allowed = 2 * without.steps + (tuning.memoAfter === 0 ? tuning.stepsPerTick : 0);
  const outcome = run(term, { ...DEFAULT_LIMITS, maxSteps: allowed }, tuning);
  expect(outcome.kind).toBe('value');
  expect(ternaryOf(outcome.tree)).toBe(ternaryOf(without.tree));
  return without.steps;
}

describe('the memo at most doubles the steps', () => {
  it('of programs that need only the start of an endless or long structure', { tags: 'slow' }, () => {
    holds(
      fc.property(anyWasteful, anyEagerMemo, (source, tuning) => {
        expect(expectAtMostTwice(program(source), tuning)).toBeGreaterThan(0);
      }),
      100,
    );
  });

  it('of random recursions, with parts that never end', () => {
    holds(
      fc.property(anyRecursion, anyEagerMemo, (source, tuning) => {
        fc.pre(expectAtMostTwice(program(`[${source}, ${source}, ${source}]`), tuning, 20_000) > 0);
      }),
      100,
    );
  });

  it.each(LISTS.slice(1, 3))('of a long run with the default tuning, on %s', (list) => {
    const without = expectAtMostTwice(program(summing(list, USES[0], 9, 30_000)), DEFAULT_TUNING);
    expect(without).toBeGreaterThan(2 * DEFAULT_TUNING.memoAfter);
  });
});

it('needed work that hits have spared pays for work ahead of need', () => {
  // Without that credit it takes over twice as many steps.
  expect(run(program('fib 1500'), { ...DEFAULT_LIMITS, maxSteps: 70_000_000 }, DEFAULT_TUNING).kind).toBe('value');
});
