import { memoryBeside, viewOf } from '../../../bytes/memory';
import { UNKNOWN } from '../../../calculus/dag';
import { HASH_SIZE } from '../constants';

export interface HashSlots {
  /** Open addressing. A slot holds a node plus one, or 0. */
  readonly slots: Int32Array;
  readonly seed: number;
}

export function allocateSlots(bytes: Uint8Array, nodeCount: number): HashSlots {
  const size = 2 ** Math.ceil(Math.log2(2 * nodeCount + 2));
  return { slots: new Int32Array(memoryBeside(bytes, 4 * size)), seed: (Math.random() * 2 ** 32) | 0 };
}

/** Finds nodes by their stored hash. Keys stay in the file: a hash is given as its offset there. */
export class HashTable {
  private readonly view: DataView;
  private readonly slots: Int32Array;
  private readonly seed: number;
  private readonly mask: number;

  constructor(
    bytes: Uint8Array,
    private readonly starts: Uint32Array,
    { slots, seed }: HashSlots,
  ) {
    this.view = viewOf(bytes);
    this.slots = slots;
    this.seed = seed;
    this.mask = slots.length - 1;
  }

  /** Returns the first node with this node's hash, which is itself unless it is a duplicate. */
  insert(node: number): number {
    const slot = this.slotFor(this.view, this.starts[node]!);
    if (this.slots[slot] === 0) this.slots[slot] = node + 1;
    return this.slots[slot]! - 1;
  }

  /** Pass `keys` for a hash that is not in the file. */
  find(hashOffset: number, keys = this.view): number {
    const entry = this.slots[this.slotFor(keys, hashOffset)]!;
    return entry === 0 ? UNKNOWN : entry - 1;
  }

  private slotFor(keys: DataView, hashOffset: number): number {
    const { slots, starts, mask } = this;
    let slot = this.scatter(keys, hashOffset) & mask;
    while (slots[slot] !== 0 && !this.isSameHash(starts[slots[slot]! - 1]!, keys, hashOffset)) slot = (slot + 1) & mask;
    return slot;
  }

  /** Mixes all 32 bytes with a random seed: a faulty writer's "hashes" may be counters that differ in one byte. */
  private scatter(keys: DataView, offset: number): number {
    let mixed = this.seed;
    for (let i = 0; i < HASH_SIZE; i += 4) {
      mixed = Math.imul(mixed ^ keys.getInt32(offset + i, true), 0x9e3779b1);
      mixed ^= mixed >>> 15;
    }
    mixed = Math.imul(mixed, 0x85ebca6b);
    return mixed ^ (mixed >>> 13);
  }

  private isSameHash(a: number, keys: DataView, b: number): boolean {
    const { view } = this;
    for (let i = 0; i < HASH_SIZE; i += 4) if (view.getInt32(a + i, true) !== keys.getInt32(b + i, true)) return false;
    return true;
  }
}
