import type { Tree } from './dag';

/** The identity has 5 nodes or 7, and `not` has 8. */
const MOST_NODES = 12;

/** Whether it is so small that programs hold it by accident, and a name for it would mislead. */
export function isTiny(tree: Tree): boolean {
  return hasAtMost(tree, MOST_NODES);
}

/** Counts a shared node each time. */
export function hasAtMost({ dag, root }: Tree, most: number): boolean {
  const nodes = [root];
  for (const node of nodes) {
    if (nodes.length > most) return false;
    for (const child of [dag.left[node]!, dag.right[node]!]) if (child >= 0) nodes.push(child);
  }
  return true;
}
