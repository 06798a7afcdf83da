import type { Tree } from './dag';

/** The identity has 5 nodes or 7, and `not` has 8. */
const MOST_NODES = 12;

/** Whether it is so small that programs hold it by accident, and a name for it would mislead. */
export function isTiny({ dag, root }: Tree): boolean {
  const nodes = [root];
  for (const node of nodes) {
    if (nodes.length > MOST_NODES) return false;
    for (const child of [dag.left[node]!, dag.right[node]!]) if (child >= 0) nodes.push(child);
  }
  return true;
}
