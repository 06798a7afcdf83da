import { UNKNOWN, type Dag } from './dag';

export const UNREACHED = 0;
export const COMPLETE = 1;
/** An UNKNOWN lies somewhere below. */
export const INCOMPLETE = 2;

/** Walks down from the roots, and gives each node one of the states above. */
export function closureOf({ left, right }: Dag, roots: Iterable<number>): Uint8Array {
  const states = new Uint8Array(left.length);
  const path = new Int32Array(left.length);
  for (const root of roots) {
    let depth = 0;
    if (root !== UNKNOWN && states[root] === UNREACHED) path[depth++] = root;
    while (depth > 0) {
      const node = path[depth - 1]!;
      const first = left[node]!;
      const second = right[node]!;
      const firstState = first >= 0 ? states[first] : first === UNKNOWN ? INCOMPLETE : COMPLETE;
      const secondState = second >= 0 ? states[second] : second === UNKNOWN ? INCOMPLETE : COMPLETE;
      if (firstState === UNREACHED) path[depth++] = first;
      else if (secondState === UNREACHED) path[depth++] = second;
      else {
        states[node] = firstState === COMPLETE && secondState === COMPLETE ? COMPLETE : INCOMPLETE;
        depth--;
      }
    }
  }
  return states;
}
