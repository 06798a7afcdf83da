import { NONE } from '../dag';
import { treeTerm, type Term } from '../term';
import { APPLY, FORK, LEAF, STEM } from './cells';
import { nodeOf, SymbolicEvaluator, type Node } from './symbolic';

const MAX_STEPS = 2000;

/**
 * Whether a function of unknown parameters looks as if it had this many: it passes each argument on, and then waits for
 * no other. That takes microseconds. Where it does not, only the decompiler can tell.
 */
export function seemsToTake(fn: Term, count: number): boolean {
  const parts: Term[] = [];
  const copies = new Map<Term, Node>();
  const lazily = (part: Term) => parts.push(part) - 1;
  const copyOf = (part: Term): Node => {
    if (part.kind === 'apply') return nodeOf(APPLY, lazily(part.fn), lazily(part.arg));
    if (part.kind === 'leaf') return nodeOf(LEAF);
    const { dag, root } = part.tree;
    const children = [dag.left[root]!, dag.right[root]!].filter((child) => child !== NONE);
    const [first, second] = children.map((child) => lazily(treeTerm({ dag, root: child })));
    return nodeOf([LEAF, STEM, FORK][children.length]!, first, second);
  };
  const evaluator = new SymbolicEvaluator((index) => {
    const part = parts[index]!;
    return copies.get(part) ?? copies.set(part, copyOf(part)).get(part)!;
  }, MAX_STEPS);
  let value = evaluator.evaluate(lazily(fn));
  for (let given = 0; given < count; given++) {
    // After the first argument, a fork that starts with a fork is more often a list than a case.
    const rule = evaluator.ruleOf(value);
    if (rule !== STEM && !(rule === FORK && given === 0)) return false;
    value = evaluator.applyToUnknown(value!);
  }
  return evaluator.ruleOf(value) !== STEM;
}
