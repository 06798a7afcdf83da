import { parseHex, toHex } from '../../../../bytes/hex';
import { viewOf } from '../../../../bytes/memory';
import { slice } from '../../../../bytes/range';
import type { Sha256 } from '../../../../bytes/sha256';
import { UNKNOWN } from '../../../../calculus/dag';
import { HASH_SIZE, NODE_COUNT_SIZE, NODE_HEAD_SIZE } from '../../constants';
import { HashTable, type HashSlots } from '../hash-table';
import { Nodes, searchPrefix, shortHash, type NodeIndex } from '../table';
import { computeHash, storedHash } from './hashing';
import { ENTRY_SHAPE } from './scan';

export interface HashedIndex extends NodeIndex, HashSlots {
  /** The domain that the hashes were checked under. It differs from the file's when they were made under another. */
  readonly domain: string;
  readonly fileDomain: string;
  /** The nodes whose stored hash is wrong, by their computed hash in hex. */
  readonly byComputedHash: ReadonlyMap<string, number>;
}

/** Where an entry holds its left (0) or right (1) child's hash. */
export function childOffset(entryStart: number, side: number): number {
  return entryStart + NODE_HEAD_SIZE + 1 + side * HASH_SIZE;
}

export class HashedNodes extends Nodes<HashedIndex> {
  private readonly table: HashTable;

  constructor(
    bytes: Uint8Array,
    index: HashedIndex,
    private readonly sha256: Sha256,
  ) {
    super(bytes, index, ENTRY_SHAPE, index.fileDomain);
    this.table = new HashTable(bytes, index.starts, index);
  }

  /** A node is found even if its own copy of the hash is damaged. */
  named(hash: Uint8Array): number {
    const node = this.table.find(0, viewOf(hash));
    const { byComputedHash } = this.index;
    return node !== UNKNOWN || byComputedHash.size === 0 ? node : (byComputedHash.get(toHex(hash)) ?? UNKNOWN);
  }

  /** As stored. */
  hashOf(node: number): string {
    return toHex(storedHash(this.bytes, this.index, node));
  }

  computedHash(node: number, domain = this.index.domain): string {
    return toHex(computeHash(this.bytes, this.index, node, this.sha256, domain));
  }

  withHash(hash: string): number | undefined {
    const node = this.table.find(0, viewOf(parseHex(hash)!));
    return node === UNKNOWN ? undefined : node;
  }

  withPrefix(prefix: string, limit: number): number[] {
    return searchPrefix(this.bytes, this.index.starts, prefix, limit);
  }

  explainAbsent(hash: Uint8Array): string {
    return `${toHex(hash)}, but no node has that hash.`;
  }

  mention(node: number): string {
    return `node ${node} (${shortHash(this.hashOf(node))})`;
  }

  only(isKept: (node: number) => boolean): ReturnType<Nodes['only']> {
    const { bytes, count, index } = this;
    const data = new Uint8Array(NODE_COUNT_SIZE + index.starts[count]! - index.starts[0]!);
    let [size, kept] = [NODE_COUNT_SIZE, 0];
    for (let node = 0; node < count; node++) {
      if (!isKept(node)) continue;
      const entry = slice(bytes, this.entryOf(node));
      data.set(entry, size);
      size += entry.length;
      kept++;
    }
    viewOf(data).setBigUint64(0, BigInt(kept));
    return { data: data.subarray(0, size), referenceTo: (node) => storedHash(bytes, index, node) };
  }
}
