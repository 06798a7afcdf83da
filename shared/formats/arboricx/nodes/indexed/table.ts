import { parseHex, toHex } from '../../../../bytes/hex';
import { viewOf } from '../../../../bytes/memory';
import { grouped } from '../../../../bytes/quantity';
import { NONE, UNKNOWN } from '../../../../calculus/dag';
import { HashesPending } from '../../../../inspection/structure';
import type { Host } from '../../../format';
import { HASH_DOMAIN, HASH_SIZE } from '../../constants';
import { DagHasher, spaceForHashes, type NodeHashes } from '../../node-hash';
import { allocateSlots, BATCH_SIZE, HashTable, type HashSlots } from '../hash-table';
import { Nodes, searchPrefix, type NodeIndex } from '../table';
import { RECORD_SHAPE } from './scan';
import { indexBytes, sectionSize, writeRecords } from './write';

/** A thread that must stay quick hashes this many nodes itself, which takes about 10 ms. */
export const QUICKLY_HASHED_NODES = 10_000;

/** Finds nodes by their computed hash. */
interface Lookup extends HashSlots {
  /** Where each node's hash lies among the hashes. */
  readonly starts: Uint32Array;
}

export interface IndexedIndex extends NodeIndex {
  readonly countSize: number;
  /** Filled as they are needed. */
  readonly hashes?: NodeHashes;
  /** Present once every hash is computed. */
  readonly lookup?: Lookup;
}

/** The file holds no hashes. Those given here are the ones that the same trees have in version 1.0. */
export class IndexedNodes extends Nodes<IndexedIndex> {
  private madeHasher: DagHasher | undefined;
  private lookup: Lookup | undefined;

  constructor(
    bytes: Uint8Array,
    index: IndexedIndex,
    private readonly host: Host,
  ) {
    super(bytes, index, RECORD_SHAPE, HASH_DOMAIN);
    this.lookup = index.lookup;
  }

  named(reference: Uint8Array): number {
    const node = viewOf(reference).getUint32(0);
    return node < this.count ? node : UNKNOWN;
  }

  override knownHashOf(node: number): string | undefined {
    const { hasher, host } = this;
    if (hasher.hashTree(node, host.requestHashes ? QUICKLY_HASHED_NODES : Infinity)) {
      return hasher.hasHash(node) ? toHex(hasher.hashes.values.subarray(node * HASH_SIZE, (node + 1) * HASH_SIZE)) : '';
    }
    host.requestHashes?.();
    return undefined;
  }

  hashOf(node: number): string {
    const hash = this.knownHashOf(node);
    if (hash === undefined) throw new HashesPending();
    return hash;
  }

  withHash(hash: string): number | undefined {
    const { hashes, lookup } = this.hashedIndex();
    const node = new HashTable(hashes.values, lookup.starts, lookup).find(0, viewOf(parseHex(hash)!));
    return node !== UNKNOWN && this.hasher.hasHash(node) ? node : undefined;
  }

  withPrefix(prefix: string, limit: number): number[] {
    const { hashes, lookup } = this.hashedIndex();
    const table = new HashTable(hashes.values, lookup.starts, lookup);
    // A repeated node is the same tree, so it makes no prefix ambiguous.
    const isFirst = (node: number) => this.hasher.hasHash(node) && table.find(lookup.starts[node]!) === node;
    return searchPrefix(hashes.values, lookup.starts, prefix, limit, isFirst);
  }

  /** The index with every hash in it. */
  hashedIndex(): Required<IndexedIndex> {
    const { count, host, hasher } = this;
    if (!this.lookup) {
      if (host.requestHashes && count > QUICKLY_HASHED_NODES) {
        host.requestHashes();
        throw new HashesPending();
      }
      const { values } = hasher.hashes;
      const starts = new Uint32Array(count + 1).map((_, node) => node * HASH_SIZE);
      const lookup = { starts, ...allocateSlots(values, count) };
      const table = new HashTable(values, starts, lookup);
      for (let node = 0; node < count; node++) hasher.hashTree(node);
      for (let first = 0; first < count; first += BATCH_SIZE) table.insertBatch(first, () => undefined);
      this.lookup = lookup;
    }
    return { ...this.index, hashes: hasher.hashes, lookup: this.lookup };
  }

  explainAbsent(reference: Uint8Array): string {
    const last = this.count === 0 ? 'there are no nodes' : `the last node is ${grouped(this.count - 1)}`;
    return `index ${grouped(viewOf(reference).getUint32(0))}, but ${last}.`;
  }

  mention(node: number): string {
    return `node ${node}`;
  }

  only(isKept: (node: number) => boolean): ReturnType<Nodes['only']> {
    const { links, countSize } = this.index;
    const kept = new Int32Array(this.count).map((_, node) => node).filter(isKept);
    const data = new Uint8Array(sectionSize(links, kept, countSize));
    const numbers = new Int32Array(this.count).fill(NONE);
    kept.forEach((node, number) => (numbers[node] = number));
    writeRecords(data, links, kept, numbers, countSize);
    return { data, referenceTo: (node) => indexBytes(numbers[node]!) };
  }

  private get hasher(): DagHasher {
    const { index, host, count } = this;
    return (this.madeHasher ??= new DagHasher(
      index.dag,
      host.sha256,
      HASH_DOMAIN,
      index.hashes ?? spaceForHashes(count),
    ));
  }
}
