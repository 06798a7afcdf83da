import fc from 'fast-check';
import { DEFAULT_TUNING } from '../../../shared/calculus/machine/tuning';
import { apply, LEAF } from '../../../shared/calculus/term';
import { anyTernary, libraryOf, termOf } from '../../support/language';

export const NEVER_HOT = { ...DEFAULT_TUNING, hotAfter: 1 << 16 };

/**
 * Down to a collection every few cells, functions that are specialised and compiled at once with room for only some of
 * them, a memo that is free, holds a few hundred cells and watches everything, and speculation that is given up at once.
 */
export const anyTuning = fc.record({
  youngBytes: fc.constantFrom(64, 1024, DEFAULT_TUNING.youngBytes),
  hotAfter: fc.constantFrom(0, 0, 0, 1, 5, NEVER_HOT.hotAfter),
  compileAfter: fc.constantFrom(0, 1, 3, DEFAULT_TUNING.compileAfter),
  codeBytes: fc.oneof({ arbitrary: fc.constant(DEFAULT_TUNING.codeBytes), weight: 3 }, fc.nat(8000)),
  longAfter: fc.constantFrom(0, 0, 30, DEFAULT_TUNING.longAfter),
  memoAfter: fc.constantFrom(0, 0, 40),
  memoBytes: fc.constantFrom(0, 17_000, 17_000, 40_000, 1 << 20),
  lookupSteps: fc.constantFrom(0, 0, 8, DEFAULT_TUNING.lookupSteps),
  maxSpeculation: fc.constantFrom(0, 10, 100, 3000),
  stepsPerTick: fc.constantFrom(0, 3, 50),
  stepsPerSlice: fc.constantFrom(20, 500, DEFAULT_TUNING.stepsPerSlice),
});

const LIBRARY = libraryOf(String.raw`
match = \leaf stem fork. △ (△ leaf stem) fork
case = \xs nil cons. match nil (\_. nil) cons xs
if = \c yes no. match no (\_. yes) (\_ _. yes) c
self = \x. x x
wait = \f x. △ (△ (△ (△ (△ △ f)) (△ △ x))) (\y. y)
fix = \f. wait self (\x. f (wait self x))
succ = fix (\succ n. case n 1 (\b r. if b (△ false (succ r)) (△ true r)))
pred = fix (\pred n. case n 0 (\b r. if b (case r 0 (\_ _. △ false r)) (△ true (pred r))))
times = fix (\times n f x. case n x (\_ _. f (times (pred n) f x)))
from = fix (\from n. △ n (from (succ n)))
repeat = \x. fix (\go _. △ x (go △)) △
take = fix (\take n xs. case n [] (\_ _. case xs [] (\x rest. △ x (take (pred n) rest))))
last = fix (\last xs. case xs 0 (\x rest. case rest x (\_ _. last rest)))
and = \a b. if a b false
equal = fix (\equal. match (match true (\_. false) (\_ _. false))
  (\a. match false (equal a) (\_ _. false))
  (\a b. match false (\_. false) (\c d. and (equal a c) (equal b d))))
add = fix (\add a b. case a b (\x xs. case b a (\y ys.
  (\r. if x (if y (△ false (succ r)) (△ true r)) (△ y r)) (add xs ys))))
fib = fix (\fib n. (\m. case m n (\_ _. add (fib m) (fib (pred m)))) (pred n))
reverse = fix (\go acc xs. case xs acc (\x rest. go (△ x acc) rest)) []
`);

export const program = (expression) => termOf(expression, LIBRARY);

const ATOMS = ['△ △', '△ (△ (△ △)) △', 'self', 'match', 'wait', String.raw`\x y. △ (△ x) y`].map(program);

/** Applications of small trees and of each other, so that subterms are shared. */
export const anyTerm = fc
  .tuple(
    fc.array(anyTernary, { maxLength: 3 }),
    fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean()), { minLength: 1, maxLength: 30, size: 'max' }),
  )
  .map(([trees, applications]) => {
    const terms = [LEAF, ...ATOMS, ...trees.map((tree) => program(`0t${tree}`))];
    for (const [first, second, isOnLeft] of applications) {
      const recent = terms.at(-1 - (first % 2));
      const any = terms[second % terms.length];
      terms.push(isOnLeft ? apply(recent, any) : apply(any, recent));
    }
    return terms.at(-1);
  });

/** An expression over `names`. A `?` in one of them stands for any expression. */
function expression(choose, depth, names) {
  const part = (...bound) => `(${expression(choose, depth - 1, [...names, ...bound])})`;
  const [p, q] = [`p${depth}`, `q${depth}`];
  const name = () => names[choose(names.length)];
  if (depth === 0) return name().replace('?', () => names.filter((each) => !each.includes('?')).at(-1 - choose(3)));
  const forms = [
    () => expression(choose, 0, names),
    () => `△ ${part()}`,
    () => `△ ${part()} ${part()}`,
    () => `${part()} ${part()}`,
    () => `\\${p}. ${part(p)}`,
    () => `(\\${p}. ${part(p, p)}) ${part()}`,
    () => `match ${part()} (\\${p}. ${part(p)}) (\\${p} ${q}. ${part(p, q)}) ${part()}`,
    () => `if ${part()} ${part()} ${part()}`,
    () => `△ △ ${part()} (self self)`,
    () => name().replace('?', part()),
  ];
  return forms[choose(forms.length)]();
}

/** The source of a function that recurses over a tree with an accumulator, applied to both. */
export const anyRecursion = fc
  .tuple(fc.array(fc.nat(), { minLength: 200, maxLength: 200 }), anyTernary, anyTernary)
  .map(([choices, tree, start]) => {
    let next = 0;
    const choose = (count) => choices[next++ % choices.length] % count;
    const body = (...names) => expression(choose, 1 + choose(3), ['△', 'true', 'acc', ...names]);
    const fix = choose(2) === 0 ? 'fix' : String.raw`(\f. self (\x. f (x x)))`;
    const onStem = body('u', '(go u ?)', '(go u)');
    const onFork = body('u', 'v', '(go u ?)', '(go v ?)', '(go v ?)');
    const fn = String.raw`${fix} (\go tree acc. match (${body()}) (\u. ${onStem}) (\u v. ${onFork}) tree)`;
    return String.raw`(\f. [f 0t${tree} 0t${start}, f 0t2${start}${tree} f]) (${fn})`;
  });
