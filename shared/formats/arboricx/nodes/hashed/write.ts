import { viewOf } from '../../../../bytes/memory';
import type { Dag } from '../../../../calculus/dag';
import { HASH_SIZE, NODE_COUNT_SIZE, NODE_HEAD_SIZE } from '../../constants';
import { payloadSize, typeOf } from '../../node-hash';

const MAX_BUCKET_BITS = 24;

export function nodesSectionSize(dag: Dag): number {
  let size = NODE_COUNT_SIZE;
  for (let node = 0; node < dag.left.length; node++) size += NODE_HEAD_SIZE + payloadSize(typeOf(dag, node));
  return size;
}

/** Fills `section` with every node of `dag`, ascending by hash. */
export function writeNodesSection(section: Uint8Array, dag: Dag, hashes: Uint8Array): void {
  const target = viewOf(section);
  const source = viewOf(hashes);
  // Word by word, since `set` would need a subarray for each hash.
  const copyHash = (node: number, at: number) => {
    for (let i = 0; i < HASH_SIZE; i += 4) target.setInt32(at + i, source.getInt32(node * HASH_SIZE + i, true), true);
  };
  target.setBigUint64(0, BigInt(dag.left.length));
  let at = NODE_COUNT_SIZE;
  for (const node of orderByHash(source, dag.left.length)) {
    const type = typeOf(dag, node);
    copyHash(node, at);
    target.setUint32(at + HASH_SIZE, payloadSize(type));
    at += NODE_HEAD_SIZE;
    section[at] = type;
    if (type > 0) copyHash(dag.left[node]!, at + 1);
    if (type > 1) copyHash(dag.right[node]!, at + 1 + HASH_SIZE);
    at += payloadSize(type);
  }
}

/** Hashes are spread evenly, so a counting sort on their first bits leaves an insertion sort almost nothing to do. */
function orderByHash(hashes: DataView, count: number): Int32Array {
  const bits = Math.min(Math.ceil(Math.log2(count + 1)), MAX_BUCKET_BITS);
  const bucketOf = (node: number) => hashes.getUint32(node * HASH_SIZE) >>> (32 - bits);
  const precedes = (a: number, b: number) => {
    for (let i = 0; i < HASH_SIZE; i += 4) {
      const difference = hashes.getUint32(a * HASH_SIZE + i) - hashes.getUint32(b * HASH_SIZE + i);
      if (difference !== 0) return difference < 0;
    }
    return false;
  };

  const starts = new Int32Array(2 ** bits + 1);
  for (let node = 0; node < count; node++) starts[bucketOf(node) + 1]!++;
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket]! += starts[bucket - 1]!;
  const ends = starts.slice();
  const order = new Int32Array(count);
  for (let node = 0; node < count; node++) {
    const bucket = bucketOf(node);
    let at = ends[bucket]!++;
    for (; at > starts[bucket]! && precedes(node, order[at - 1]!); at--) order[at] = order[at - 1]!;
    order[at] = node;
  }
  return order;
}
