import { between, endOf, type ByteRange } from '../../../bytes/range';
import { childOffset } from '../nodes/hashed/table';
import type { LostNodes, RebuiltNode } from './lost-nodes';
import { distance } from './search';
import { entrySize, NODE_TYPES, wellFormedType } from './shapes';

/** Two unrelated hashes agree in the other eight bytes about once in 10¹² times. */
const MOST_WRONG_BYTES = 24;
/** Each node that is found can explain a damaged hash in another, but such chains are short. */
const ROUNDS = 8;

export interface PlacedNode extends RebuiltNode {
  readonly offset: number;
}

/** Rebuilds the entries of which enough is left, from both ends of each gap, and gives the gaps that remain. */
export function readRemnants(lost: LostNodes, gaps: readonly ByteRange[], placed: PlacedNode[]): ByteRange[] {
  let remaining = [...gaps];
  for (let round = 0, before = -1; round < ROUNDS && before < placed.length; round++) {
    before = placed.length;
    remaining = remaining.map((gap) => narrow(lost, gap, placed)).filter(({ length }) => length > 0);
  }
  return remaining;
}

function narrow(lost: LostNodes, gap: ByteRange, placed: PlacedNode[]): ByteRange {
  let [start, end] = [gap.offset, endOf(gap)];
  for (;;) {
    const node = nodeAtEitherEnd(lost, start, end);
    if (!node) return between(start, end);
    lost.add(node);
    placed.push(node);
    if (node.offset === start) start += entrySize(node.children.length);
    else end = node.offset;
  }
}

function nodeAtEitherEnd(lost: LostNodes, start: number, end: number): PlacedNode | undefined {
  for (const type of NODE_TYPES) {
    const size = entrySize(type);
    if (size > end - start || lost.search.isSpent) continue;
    const node = nodeAt(lost, start, type) ?? (size < end - start ? nodeAt(lost, end - size, type) : undefined);
    if (node) return node;
  }
  return undefined;
}

/** The node of this type whose hash is nearly the stored one, or is one that the other nodes miss. */
function nodeAt(lost: LostNodes, offset: number, type: number): PlacedNode | undefined {
  const storedType = wellFormedType(lost.nodes.bytes, offset);
  if (storedType !== undefined && storedType !== type) return undefined;
  const stored = lost.keyAt(offset);
  let readings: string[][] = [[]];
  for (let side = 0; side < type; side++) {
    const children = lost.near.readingsAt(childOffset(offset, side));
    readings = readings.flatMap((earlier) => children.map((child) => [...earlier, child]));
  }
  // A leaf's payload would fit anywhere, and a stem's inside any fork.
  const hasEvidence = type === 2 || storedType === type;
  for (const children of readings) {
    const hash = lost.hashOf(children);
    if (distance(hash, stored) <= MOST_WRONG_BYTES || (hasEvidence && lost.wanted.has(hash))) {
      return { offset, hash, children };
    }
  }
  return undefined;
}
