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
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * size + 2)));
  const mask = slots.length - 1;
  const seed = (Math.random() * 2 ** 32) | 0;
  // Most files have no repeat, so both are made at the first.
  let originals: Int32Array | undefined;
  let { left, right } = links;
  let [count, first]: [number, Repeats['first']] = [0, undefined];

  for (let node = 0; node < size; node++) {
    if (originals) {
      if (left[node]! >= 0) left[node] = originals[left[node]!]!;
      if (right[node]! >= 0) right[node] = originals[right[node]!]!;
    }
    const [a, b] = [left[node]!, right[node]!];
    if (a === UNKNOWN || b === UNKNOWN) continue;
    let code = Math.imul(a ^ seed, 0x9e3779b1);
    code = Math.imul(code ^ (code >>> 15) ^ b, 0x85ebca6b);
    code = Math.imul(code ^ (code >>> 13), 0xc2b2ae35);
    // A slot keeps the rest of the code above its node, which spares most looks at other nodes.
    const rest = code & ~mask;
    let slot = (code ^ (code >>> 16)) & mask;
    let original = NONE;
    for (; slots[slot] !== 0 && original === NONE; slot = (slot + 1) & mask) {
      const other = (slots[slot]! & mask) - 1;
      if ((slots[slot]! & ~mask) === rest && left[other] === a && right[other] === b) original = other;
    }
    if (original === NONE) {
      slots[slot] = rest | (node + 1);
      continue;
    }
    if (!originals) {
      originals = new Int32Array(size).map((_, index) => index);
      [left, right] = [copyOf(bytes, left), copyOf(bytes, right)];
      first = { node, original };
    }
    originals[node] = original;
    count++;
  }
  return { dag: { left, right }, count, first };
}

function copyOf(bytes: Uint8Array, children: Int32Array): Int32Array {
  const copy = new Int32Array(memoryBeside(bytes, children.byteLength));
  copy.set(children);
  return copy;
}
