import { NONE } from '../../../shared/calculus/dag';

// The five rules by need, written to be read. A value is the array of its children, and a child is a lazy value.

class TooLong extends Error {}

function lazy(compute) {
  let value;
  return () => (value ??= compute());
}

function memoized(compute) {
  const known = new Map();
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key);
}

/** A term's normal form in ternary and the steps that it takes, or undefined when either is over `budget`. */
export function reference(term, budget) {
  let steps = 0;
  let digits = 0;

  function apply(fn, z) {
    if (fn.length < 2) return [...fn, z];
    const [test, y] = [fn[0](), fn[1]];
    if (++steps > budget) throw new TooLong();
    if (test.length === 0) return y();
    if (test.length === 1) {
      const yz = lazy(() => apply(y(), z));
      return apply(apply(test[0](), z), yz);
    }
    const [u, v] = z();
    if (!u) return test[0]();
    return v ? apply(apply(y(), u), v) : apply(test[1](), u);
  }

  const treeOf = (dag, node) =>
    lazy(() => [dag.left[node], dag.right[node]].filter((child) => child !== NONE).map((child) => treeOf(dag, child)));

  const valueOf = memoized((part) => {
    if (part.kind === 'tree') return treeOf(part.tree.dag, part.tree.root);
    return lazy(() => (part.kind === 'leaf' ? [] : apply(valueOf(part.fn)(), valueOf(part.arg))));
  });

  function ternary(value) {
    if (++digits > budget) throw new TooLong();
    return `${value().length}${value().map(ternary).join('')}`;
  }

  try {
    return { ternary: ternary(valueOf(term)), steps };
  } catch (error) {
    if (error instanceof TooLong || error instanceof RangeError) return undefined;
    throw error;
  }
}
