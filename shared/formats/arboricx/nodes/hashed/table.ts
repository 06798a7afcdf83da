import { parseHex, toHex } from '../../../../bytes/hex';
import { viewOf } from '../../../../bytes/memory';
import { between, type ByteRange } from '../../../../bytes/range';
import type { Sha256 } from '../../../../bytes/sha256';
import { UNKNOWN, type Dag } from '../../../../calculus/dag';
import { HASH_SIZE, NODE_HEAD_SIZE, NODE_KINDS } from '../../constants';
import { HashTable, type HashSlots } from './hash-table';
import { computeHash, storedHash } from './hashing';
import { MALFORMED, type Entries } from './scan';

/** What verification learns about the nodes, as plain data. */
export interface NodeIndex extends Entries, HashSlots {
  /** The domain that the hashes were checked under. */
  readonly domain: string;
  /** The children as stored. Damage can make these cyclic. */
  readonly links: Dag;
  /** The children with every damaged node UNKNOWN, which leaves no cycles. */
  readonly dag: Dag;
  /** The nodes whose stored hash is wrong, by their computed hash in hex. */
  readonly byComputedHash: ReadonlyMap<string, number>;
}

/** Where an entry holds its left (0) or right (1) child's hash. */
export function childOffset(entryStart: number, side: number): number {
  return entryStart + NODE_HEAD_SIZE + 1 + side * HASH_SIZE;
}

/** Questions about a bundle's nodes, answered from the file's bytes and the index. */
export class NodeTable {
  readonly count: number;
  private readonly table: HashTable;

  constructor(
    readonly bytes: Uint8Array,
    readonly index: NodeIndex,
    private readonly sha256: Sha256,
  ) {
    this.count = index.status.length;
    this.table = new HashTable(bytes, index.starts, index);
  }

  entryOf(node: number): ByteRange {
    return between(this.index.starts[node]!, this.index.starts[node + 1]!);
  }

  /** Undefined for a malformed entry. */
  kindOf(node: number): (typeof NODE_KINDS)[number] | undefined {
    return this.index.status[node] === MALFORMED
      ? undefined
      : NODE_KINDS[this.bytes[this.index.starts[node]! + NODE_HEAD_SIZE]!];
  }

  /** Where the entry holds its children's hashes. */
  childRanges(node: number): ByteRange[] {
    const childCount = NODE_KINDS.indexOf(this.kindOf(node) ?? 'leaf');
    return Array.from({ length: childCount }, (_, side) => ({
      offset: childOffset(this.index.starts[node]!, side),
      length: HASH_SIZE,
    }));
  }

  storedHash(node: number): string {
    return toHex(storedHash(this.bytes, this.index, node));
  }

  computedHash(node: number, domain = this.index.domain): string {
    return toHex(computeHash(this.bytes, this.index, node, this.sha256, domain));
  }

  hashAt(offset: number): string {
    return toHex(this.bytes.subarray(offset, offset + HASH_SIZE));
  }

  /** The node that the hash at this offset names, or UNKNOWN. It is found even if its own copy of the hash is damaged. */
  resolve(hashOffset: number): number {
    const node = this.table.find(hashOffset);
    const { byComputedHash } = this.index;
    return node !== UNKNOWN || byComputedHash.size === 0
      ? node
      : (byComputedHash.get(this.hashAt(hashOffset)) ?? UNKNOWN);
  }

  entryAt(offset: number): number | undefined {
    const { starts } = this.index;
    if (offset < starts[0]! || offset >= starts[this.count]!) return undefined;
    let [low, high] = [0, this.count];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return low;
  }

  /** Up to `limit` places in other entries that name this node, in file order. */
  parentReferences(node: number, limit: number): ByteRange[] {
    const offsets = [this.index.links.left, this.index.links.right].flatMap((children, side) => {
      const found: number[] = [];
      for (
        let parent = children.indexOf(node);
        parent >= 0 && found.length < limit;
        parent = children.indexOf(node, parent + 1)
      ) {
        found.push(childOffset(this.index.starts[parent]!, side));
      }
      return found;
    });
    return offsets
      .sort((a, b) => a - b)
      .slice(0, limit)
      .map((offset) => ({ offset, length: HASH_SIZE }));
  }

  withHash(hash: string): number | undefined {
    const node = this.table.find(0, viewOf(parseHex(hash)!));
    return node === UNKNOWN ? undefined : node;
  }

  withPrefix(prefix: string, limit: number): number[] {
    const { bytes, count } = this;
    const { starts } = this.index;
    const digits = Array.from(prefix, (digit) => parseInt(digit, 16));
    const found: number[] = [];
    for (let node = 0; node < count && found.length < limit && digits.length <= 2 * HASH_SIZE; node++) {
      const at = starts[node]!;
      let i = 0;
      while (i < digits.length && ((bytes[at + (i >> 1)]! >> (i & 1 ? 0 : 4)) & 15) === digits[i]) i++;
      if (i === digits.length) found.push(node);
    }
    return found;
  }
}
