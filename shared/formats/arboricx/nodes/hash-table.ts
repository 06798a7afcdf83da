import { memoryBeside, viewOf } from '../../../bytes/memory';
import { UNKNOWN } from '../../../calculus/dag';
import { HASH_SIZE } from '../constants';

/**
 * A read at a random place of a large file takes 280 ns when it waits for the read before it, and 17 ns when it does
 * not. So hashes are looked up in batches, with each such read in a tight loop of its own.
 */
export const BATCH_SIZE = 512;

export interface HashSlots {
  /** Open addressing. A slot is 0, or a node plus one in its low bits and the rest of the hash's code above them. */
  readonly slots: Int32Array;
  readonly seed: number;
}

export function allocateSlots(bytes: Uint8Array, nodeCount: number): HashSlots {
  const size = 2 ** Math.ceil(Math.log2(1.5 * nodeCount + 2));
  return { slots: new Int32Array(memoryBeside(bytes, 4 * size)), seed: (Math.random() * 2 ** 32) | 0 };
}

const codes = new Int32Array(BATCH_SIZE);
const places = new Uint32Array(BATCH_SIZE);
/** Takes what is read only to bring it into the cache. */
const prefetched = new Int32Array(BATCH_SIZE);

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

  /** Inserts the nodes from `first` on, as many as make a batch. A duplicate is reported with the node it repeats. */
  insertBatch(first: number, onDuplicate: (node: number, original: number) => void): void {
    const { slots, mask } = this;
    const offsets = this.starts.subarray(first, Math.min(first + BATCH_SIZE, this.starts.length - 1));
    this.prepare(offsets);
    for (let i = 0; i < offsets.length; i++) {
      const slot = this.slotFor(codes[i]!, this.view, offsets[i]!);
      if (slots[slot] === 0) slots[slot] = (codes[i]! & ~mask) | (first + i + 1);
      else onDuplicate(first + i, this.nodeIn(slot));
    }
  }

  /** Pass `keys` for a hash that is not in the file. */
  find(hashOffset: number, keys = this.view): number {
    return this.nodeIn(this.slotFor(this.codeOf(keys, hashOffset), keys, hashOffset));
  }

  /** Does what `find` does for each of a batch of offsets. */
  findBatch(offsets: Uint32Array, found: Int32Array): void {
    const { view, starts, mask } = this;
    const count = offsets.length;
    this.prepare(offsets);
    for (let i = 0; i < count; i++) found[i] = this.nodeIn(this.candidateFrom(codes[i]! & mask, codes[i]!));
    for (let i = 0; i < count; i++) places[i] = starts[Math.max(found[i]!, 0)]!;
    // A hash may lie across two cache lines.
    for (let i = 0; i < count; i++) prefetched[i] = view.getInt8(places[i]!) | view.getInt8(places[i]! + HASH_SIZE - 1);
    for (let i = 0; i < count; i++) {
      if (found[i] !== UNKNOWN && !this.isSameHash(places[i]!, view, offsets[i]!)) found[i] = this.find(offsets[i]!);
    }
  }

  private prepare(offsets: Uint32Array): void {
    const { slots, mask } = this;
    for (let i = 0; i < offsets.length; i++) codes[i] = this.codeOf(this.view, offsets[i]!);
    for (let i = 0; i < offsets.length; i++) prefetched[i] = slots[codes[i]! & mask]!;
  }

  private nodeIn(slot: number): number {
    const entry = this.slots[slot]!;
    return entry === 0 ? UNKNOWN : (entry & this.mask) - 1;
  }

  /** The slot of the node with this hash, or else the empty one where it belongs. */
  private slotFor(code: number, keys: DataView, hashOffset: number): number {
    const { slots, starts, mask } = this;
    let slot = this.candidateFrom(code & mask, code);
    while (slots[slot] !== 0 && !this.isSameHash(starts[this.nodeIn(slot)]!, keys, hashOffset))
      slot = this.candidateFrom((slot + 1) & mask, code);
    return slot;
  }

  /** The next slot that is empty or agrees with the code. It takes no look at the file. */
  private candidateFrom(slot: number, code: number): number {
    const { slots, mask } = this;
    while (slots[slot] !== 0 && ((slots[slot]! ^ code) & ~mask) !== 0) slot = (slot + 1) & mask;
    return slot;
  }

  /** Mixes all 32 bytes with a random seed: a faulty writer's "hashes" may be counters that differ in one byte. */
  private codeOf(keys: DataView, offset: number): number {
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
