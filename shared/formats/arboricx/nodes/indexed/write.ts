import { viewOf } from '../../../../bytes/memory';
import type { Dag } from '../../../../calculus/dag';
import { typeOf } from '../../node-hash';
import { INDEX_SIZE, payloadSize, RECORD_HEAD_SIZE, recordSize } from './records';

export function indexBytes(index: number): Uint8Array {
  return Uint8Array.of(index >>> 24, index >>> 16, index >>> 8, index);
}

export function sectionSize(dag: Dag, order: Int32Array, countSize: number): number {
  return order.reduce((size, node) => size + recordSize(typeOf(dag, node)), countSize);
}

/** Fills `section` with the nodes in `order`, where `numbers` gives each one's position. */
export function writeRecords(
  section: Uint8Array,
  dag: Dag,
  order: Int32Array,
  numbers: Int32Array,
  countSize: number,
): void {
  const view = viewOf(section);
  view.setUint32(countSize - 4, order.length);
  let at = countSize;
  for (const node of order) {
    const type = typeOf(dag, node);
    view.setUint32(at, payloadSize(type));
    at += RECORD_HEAD_SIZE;
    section[at] = type;
    if (type > 0) view.setUint32(at + 1, numbers[dag.left[node]!]!);
    if (type > 1) view.setUint32(at + 1 + INDEX_SIZE, numbers[dag.right[node]!]!);
    at += payloadSize(type);
  }
}
