import fc from 'fast-check';
import { DEFAULT_TUNING } from '../../../shared/calculus/machine/run';
import { apply, LEAF } from '../../../shared/calculus/term';
import { anyTernary, libraryOf, termOf } from '../../support/language';

export const NEVER_HOT = { ...DEFAULT_TUNING, hotAfter: 1 << 16 };

/** Down to a collection every few cells, functions that are specialised at once, and room for only some of them. */
export const anyTuning = fc.record({
  youngBytes: fc.constantFrom(64, 1024, DEFAULT_TUNING.youngBytes),
  hotAfter: fc.constantFrom(0, 0, 1, 5, NEVER_HOT.hotAfter),
  codeBytes: fc.oneof(fc.constant(DEFAULT_TUNING.codeBytes), fc.nat(4000)),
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
