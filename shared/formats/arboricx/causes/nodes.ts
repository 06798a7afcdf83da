import { viewOf } from '../../../bytes/memory';
import { between, type ByteRange } from '../../../bytes/range';
import { HASH_SIZE, NODE_HEAD_SIZE } from '../constants';
import { payloadSize } from '../node-hash';
import { INDEX_SIZE, RECORD_HEAD_SIZE, recordSize } from '../nodes/indexed/records';
import { setField } from '../writer/style';
import { decodeHash, expect, type FieldReader } from './field-reader';
import { NODES, type Field } from './fields';

/** So many nodes in a row tell one layout from another. */
const NODES_TRIED = 64;
/** A leaf, a stem, and forks whose left child's hash is below, equal to and above the right one's. */
const [FORK_ASCENDING, FORK_DESCENDING] = [2, 4];

/** A node that hash recipes are tried on. */
export interface Sample {
  readonly node: number;
  /** Of its hash. */
  readonly place: ByteRange;
  readonly hash: Uint8Array;
  /** As specified. */
  readonly payload: Uint8Array;
}

export interface FoundNodes {
  readonly countField: Field;
  /** The first node of each shape, in the order of the file. None where nodes have no hashes. */
  readonly samples: readonly Sample[];
}

/** Steps through the entries of section 5 of the specification, or through the records of an indexed bundle. */
class NodeCursor {
  /** The number of the node that was read last. */
  node = -1;
  type = 0;
  hash: number | undefined;
  /** Offsets of hashes, or indices. */
  readonly children = new Int32Array(2);
  private readonly count: number | undefined;
  private readonly view: DataView;

  constructor(
    private readonly reader: FieldReader,
    private readonly isIndexed: boolean,
    countField: Field,
  ) {
    this.view = viewOf(reader.bytes);
    this.count = reader.integer(countField);
    expect(this.count !== 0 && (this.count ?? 0) <= reader.end - reader.at);
  }

  /** False after the last. */
  next(): boolean {
    const { reader, isIndexed } = this;
    if (reader.at === reader.end || this.node + 1 === this.count) {
      expect(reader.at === reader.end && this.node + 1 === (this.count ?? Math.max(this.node + 1, 1)));
      return false;
    }
    this.node++;
    if (!isIndexed) this.hash = reader.hash(NODES.hash);
    const length = reader.integer(NODES.payloadLength);
    const payload = reader.at;
    const type = reader.integer(NODES.type);
    expect((type ?? 0) <= 2 && (type ?? length) !== undefined);
    // Without a type, the length says how many children there are.
    for (this.type = 0; type === undefined ? reader.at - payload < length! : this.type < type; this.type++) {
      expect(this.type < 2);
      const child = isIndexed ? reader.index(NODES.childIndex) : reader.hash(NODES.childHash)!;
      expect(!isIndexed || child < this.node);
      this.children[this.type] = child;
    }
    expect(length === undefined || length === reader.at - payload);
    return true;
  }

  /** Writes the node as specified, and gives the offset after it. A hash that was left out stays blank. */
  write(target: Uint8Array, view: DataView, start: number): number {
    const { type, children, isIndexed } = this;
    const payload = start + (isIndexed ? RECORD_HEAD_SIZE : NODE_HEAD_SIZE);
    const childSize = isIndexed ? INDEX_SIZE : HASH_SIZE;
    if (this.hash !== undefined) this.copyHash(NODES.hash, this.hash, target, view, start);
    view.setUint32(payload - 4, 1 + type * childSize);
    target[payload] = type;
    for (let side = 0, at = payload + 1; side < type; side++, at += childSize) {
      if (isIndexed) view.setUint32(at, children[side]!);
      else this.copyHash(NODES.childHash, children[side]!, target, view, at);
    }
    return payload + 1 + type * childSize;
  }

  private copyHash(field: Field, from: number, target: Uint8Array, view: DataView, to: number): void {
    if (this.reader.encodingOf(field).form !== 'raw') decodeHash(this.reader.bytes, from, target, to);
    else for (let i = 0; i < HASH_SIZE; i += 4) view.setInt32(to + i, this.view.getInt32(from + i, true), true);
  }
}

/** Reads all of an indexed bundle's nodes, since nothing else vouches for them. */
export function readIndexedNodes(reader: FieldReader, nodesNeeded: number): FoundNodes {
  const readWith = (countField: Field): FoundNodes => {
    const cursor = new NodeCursor(reader, true, countField);
    while (cursor.next());
    expect(cursor.node + 1 >= nodesNeeded);
    reader.endUnprovenStretch();
    return { countField, samples: [] };
  };
  return reader.tentatively(() => readWith(NODES.count)) ?? readWith(NODES.shortCount);
}

/** Reads only as far as it takes to tell every layout and recipe from every other. */
export function readHashedNodes(reader: FieldReader): FoundNodes {
  const cursor = new NodeCursor(reader, false, NODES.count);
  const samples = new Map<number, Sample>();
  const entry = new Uint8Array(NODE_HEAD_SIZE + payloadSize(2));
  const view = viewOf(entry);
  const hasSeenEnough = () =>
    cursor.node >= NODES_TRIED &&
    (cursor.hash === undefined || (samples.has(FORK_ASCENDING) && samples.has(FORK_DESCENDING)));
  while (!hasSeenEnough() && cursor.next()) {
    const { node, type } = cursor;
    if (cursor.hash === undefined || (type < 2 && samples.has(type))) continue;
    const end = cursor.write(entry, view, 0);
    const [left, right] = [view.getUint32(NODE_HEAD_SIZE + 1), view.getUint32(NODE_HEAD_SIZE + 1 + HASH_SIZE)];
    const shape = type < 2 ? type : FORK_ASCENDING + 1 + Math.sign(left - right);
    if (samples.has(shape)) continue;
    samples.set(shape, {
      node,
      place: between(cursor.hash, cursor.hash + HASH_SIZE * (reader.encodingOf(NODES.hash).form === 'raw' ? 1 : 2)),
      hash: entry.slice(0, HASH_SIZE),
      payload: entry.slice(NODE_HEAD_SIZE, end),
    });
  }
  return { countField: NODES.count, samples: [...samples.values()] };
}

/** The most that the section can take as specified, going by the smallest size of a fork as it is stored. */
export function roomForNodes(reader: FieldReader, isIndexed: boolean): number {
  const sizeOf = (field: Field) => (reader.encodingOf(field).isLeftOut ? 0 : reader.encodingOf(field).width);
  const head = sizeOf(NODES.payloadLength) + sizeOf(NODES.type) + (isIndexed ? 0 : sizeOf(NODES.hash));
  const child = sizeOf(isIndexed ? NODES.childIndex : NODES.childHash);
  const specified = (type: number) => (isIndexed ? recordSize(type) : NODE_HEAD_SIZE + payloadSize(type));
  // A valid bundle needs only one leaf, and one with many is still given room for a good few.
  const growth = Math.max(...[1, 2].map((type) => specified(type) / (head + type * child)));
  return Math.ceil((reader.end - reader.at) * growth) + NODES.count.width + NODES_TRIED * specified(0);
}

/** Writes the section as specified, and gives its length. `fillHash` is for nodes that were stored without one. */
export function writeNodes(
  reader: FieldReader,
  isIndexed: boolean,
  countField: Field,
  target: Uint8Array,
  fillHash: (payload: Uint8Array) => Uint8Array,
): number {
  const cursor = new NodeCursor(reader, isIndexed, countField);
  const view = viewOf(target);
  let at = countField.width;
  while (cursor.next()) {
    expect(at + (isIndexed ? recordSize(2) : NODE_HEAD_SIZE + payloadSize(2)) <= target.length);
    const end = cursor.write(target, view, at);
    if (!isIndexed && cursor.hash === undefined) target.set(fillHash(target.subarray(at + NODE_HEAD_SIZE, end)), at);
    at = end;
  }
  setField(target, { offset: 0, length: countField.width }, cursor.node + 1);
  return at;
}
