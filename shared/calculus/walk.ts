import { NONE, UNKNOWN, type Dag } from './dag';

const ENTERED = 1;
const DONE = 2;

/** A list of nodes that costs four bytes an item. */
export class NodeList {
  length = 0;
  private items = new Int32Array(16);

  push(node: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = node;
  }

  pop(): number {
    return this.items[--this.length]!;
  }

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

/** Each node under `roots` once, children before parents and left before right. Undefined when it meets UNKNOWN. */
export function childrenFirst({ left, right }: Dag, roots: readonly number[]): Int32Array | undefined {
  const state = new Uint8Array(left.length);
  const order = new NodeList();
  const pending = new NodeList();
  for (const root of roots.toReversed()) pending.push(root);
  while (pending.length > 0) {
    const node = pending.pop();
    if (node === UNKNOWN) return undefined;
    if (state[node] === DONE) continue;
    if (state[node] === ENTERED) {
      state[node] = DONE;
      order.push(node);
      continue;
    }
    state[node] = ENTERED;
    pending.push(node);
    if (right[node] !== NONE) pending.push(right[node]!);
    if (left[node] !== NONE) pending.push(left[node]!);
  }
  return order.view();
}
