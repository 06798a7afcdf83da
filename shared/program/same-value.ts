import { NONE, type Tree } from '../calculus/dag';
import type { Limits } from '../calculus/limits';
import { normalize } from '../calculus/normalize';
import type { Term } from '../calculus/term';

/** The same everywhere, and in steps alone, so that the editor and the command line come to one answer. */
const COMPARING_LIMITS: Limits = { maxSteps: 1_000_000, maxMemoryMiB: 64, timeoutSeconds: 0 };

/** True for two terms that are written alike, or that soon give equal trees. */
export function haveEqualValues(a: Term, b: Term): boolean {
  if (areAlike(a, b)) return true;
  const first = valueOf(a);
  const second = first && valueOf(b);
  return second !== undefined && areEqualTrees(first!, second);
}

function valueOf(term: Term): Tree | undefined {
  const outcome = term.kind === 'tree' ? term : normalize(term, COMPARING_LIMITS);
  return outcome.kind === 'limit' ? undefined : outcome.tree;
}

function areAlike(a: Term, b: Term): boolean {
  const partners = new Map<Term, Term>();
  for (const pairs: [Term, Term][] = [[a, b]]; pairs.length > 0;) {
    const [x, y] = pairs.pop()!;
    if (x === y || partners.get(x) === y) continue;
    // Shared differently, they are left to evaluation: following every pair could take exponential time.
    if (partners.has(x) && x.kind === 'apply') return false;
    partners.set(x, y);
    if (x.kind === 'apply' && y.kind === 'apply') pairs.push([x.fn, y.fn], [x.arg, y.arg]);
    else if (x.kind === 'tree' && y.kind === 'tree' ? !areEqualTrees(x.tree, y.tree) : x.kind !== y.kind) return false;
  }
  return true;
}

function areEqualTrees(a: Tree, b: Tree): boolean {
  const seen = new Set<number>();
  for (const pairs = [a.root, b.root]; pairs.length > 0;) {
    const y = pairs.pop()!;
    const x = pairs.pop()!;
    if (x === NONE || y === NONE) {
      if (x !== y) return false;
      continue;
    }
    const pair = x * b.dag.left.length + y;
    if (seen.has(pair)) continue;
    seen.add(pair);
    pairs.push(a.dag.left[x]!, b.dag.left[y]!, a.dag.right[x]!, b.dag.right[y]!);
  }
  return true;
}
