import { memoryBeside } from '../../../../bytes/memory';
import { NONE, UNKNOWN, type Dag } from '../../../../calculus/dag';

export interface Repeats {
  /** The links, with each child that repeats an earlier node replaced by that node. */
  readonly dag: Dag;
  readonly count: number;
  readonly first?: { readonly node: number; readonly original: number };
}

/** Finds the nodes that are the same tree as an earlier one, without hashing any tree. Children come first. */
export function findRepeats(bytes: Uint8Array, links: Dag): Repeats {
  const size = links.left.length;
  const seen = new SeenNodes(size);
  // Most files have no repeat, so this and a dag of its own are made at the first.
  let originals: Int32Array | undefined;
  let dag = links;
  let count = 0;
  let first: Repeats['first'];

  for (let node = 0; node < size; node++) {
    const { left, right } = dag;
    if (originals && left[node]! >= 0) left[node] = originals[left[node]!]!;
    if (originals && right[node]! >= 0) right[node] = originals[right[node]!]!;
    const original = left[node] === UNKNOWN || right[node] === UNKNOWN ? NONE : seen.add(dag, node);
    if (original === NONE) continue;
    if (!originals) {
      originals = new Int32Array(size).map((_, index) => index);
      dag = { left: copyOf(bytes, left), right: copyOf(bytes, right) };
      first = { node, original };
    }
    originals[node] = original;
    count++;
  }
  return { dag, count, first };
}

/** Both arrays hold a node plus one, so that 0 is none. */
class SeenNodes {
  /**
   * Most nodes are the first parent of their later child, which was written just before them. Keeping those here, by
   * that child, spares the table and its cache misses.
   */
  private readonly firstParents: Int32Array;
  /** Open addressing. Above its node a slot has the rest of the code, which spares most looks at other nodes. */
  private readonly slots: Int32Array;
  private readonly seed = (Math.random() * 2 ** 32) | 0;

  constructor(size: number) {
    this.firstParents = new Int32Array(size + 1);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * size + 2)));
  }

  /** Gives the earlier node with the same children, or NONE after noting this one. */
  add({ left, right }: Dag, node: number): number {
    const a = left[node]!;
    const b = right[node]!;
    const later = Math.max(a, b) + 1;
    const parent = this.firstParents[later]! - 1;
    if (parent === NONE) {
      this.firstParents[later] = node + 1;
      return NONE;
    }
    if (left[parent] === a && right[parent] === b) return parent;

    const { slots } = this;
    const mask = slots.length - 1;
    let code = Math.imul(a ^ this.seed, 0x9e3779b1);
    code = Math.imul(code ^ (code >>> 15) ^ b, 0x85ebca6b);
    code = Math.imul(code ^ (code >>> 13), 0xc2b2ae35);
    const rest = code & ~mask;
    let slot = (code ^ (code >>> 16)) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const other = (slots[slot]! & mask) - 1;
      if ((slots[slot]! & ~mask) === rest && left[other] === a && right[other] === b) return other;
    }
    slots[slot] = rest | (node + 1);
    return NONE;
  }
}

function copyOf(bytes: Uint8Array, children: Int32Array): Int32Array {
  const copy = new Int32Array(memoryBeside(bytes, children.byteLength));
  copy.set(children);
  return copy;
}
