import { viewOf } from '../../../bytes/memory';
import type { Sha256 } from '../../../bytes/sha256';
import { encodeUtf8 } from '../../../bytes/text';
import { HASH_SIZE, NODE_HEAD_SIZE } from '../constants';
import { NODES_PER_BATCH, type HashingJob } from '../nodes/hashed/hashing';
import { WRONG_HASH } from '../nodes/table';

/** A recipe for node hashes as plain data, so that another thread can follow it. */
export interface Template {
  /** By type, all that goes before the children. */
  readonly heads: readonly Uint8Array[];
  readonly tail: Uint8Array;
  readonly children: 'raw' | 'hex' | 'HEX';
  readonly order: 'stored' | 'swapped' | 'sorted';
  readonly finish: 'once' | 'twice' | 'reversed';
}

export interface RecipeJob extends HashingJob {
  readonly template: Template;
}

/** The two digits of each byte, as one big-endian number. */
const digitPairs = (alphabet: string) => {
  const digits = encodeUtf8(alphabet);
  return Uint16Array.from({ length: 256 }, (_, byte) => (digits[byte >> 4]! << 8) | digits[byte & 15]!);
};
const PAIRS = { raw: undefined, hex: digitPairs('0123456789abcdef'), HEX: digitPairs('0123456789ABCDEF') };

export class RecipeHasher {
  private readonly inputs: { bytes: Uint8Array; view: DataView }[] = [];
  private readonly pairs: Uint16Array | undefined;

  constructor(
    private readonly template: Template,
    private readonly sha256: Sha256,
  ) {
    this.pairs = PAIRS[template.children];
  }

  /** Of a payload as specified. */
  hash(payload: Uint8Array): Uint8Array {
    const digest = this.digestAt(viewOf(payload), 0);
    return new Uint8Array(HASH_SIZE).map((_, i) => digest.charCodeAt(i));
  }

  /** One character a byte. */
  digestAt(file: DataView, payload: number): string {
    const { template, sha256, pairs } = this;
    const type = file.getUint8(payload);
    const head = template.heads[type]!.length;
    const childSize = pairs ? 2 * HASH_SIZE : HASH_SIZE;
    const { bytes, view } = (this.inputs[type] ??= this.blankInput(type, childSize));
    const isSwapped = type === 2 && template.order !== 'stored' && this.swaps(file, payload + 1);
    for (let side = 0; side < type; side++) {
      const from = payload + 1 + HASH_SIZE * (isSwapped ? 1 - side : side);
      const to = head + childSize * side;
      if (pairs) for (let i = 0; i < HASH_SIZE; i++) view.setUint16(to + 2 * i, pairs[file.getUint8(from + i)]!);
      else for (let i = 0; i < HASH_SIZE; i += 4) view.setInt32(to + i, file.getInt32(from + i, true), true);
    }
    if (template.finish === 'once') return sha256.digestLatin1(bytes);
    const digest = sha256.digest(bytes);
    return template.finish === 'twice' ? sha256.digestLatin1(digest) : String.fromCharCode(...digest.reverse());
  }

  private blankInput(type: number, childSize: number) {
    const { heads, tail } = this.template;
    const bytes = new Uint8Array(heads[type]!.length + type * childSize + tail.length);
    bytes.set(heads[type]!);
    bytes.set(tail, bytes.length - tail.length);
    return { bytes, view: viewOf(bytes) };
  }

  private swaps(file: DataView, left: number): boolean {
    if (this.template.order === 'swapped') return true;
    for (let at = left; at < left + HASH_SIZE; at += 4) {
      const difference = file.getUint32(at) - file.getUint32(at + HASH_SIZE);
      if (difference !== 0) return difference > 0;
    }
    return false;
  }
}

/** As `workOnHashing`, but by another recipe, and only up to the first node that it does not fit. */
export function workOnRecipe({ bytes, starts, status, nextBatch, template }: RecipeJob, sha256: Sha256): void {
  const hasher = new RecipeHasher(template, sha256);
  const file = viewOf(bytes);
  const count = status.length;
  for (let first; (first = Atomics.add(nextBatch, 0, 1) * NODES_PER_BATCH) < count;) {
    for (let node = first, end = Math.min(first + NODES_PER_BATCH, count); node < end; node++) {
      const at = starts[node]!;
      const digest = hasher.digestAt(file, at + NODE_HEAD_SIZE);
      let difference = 0;
      for (let i = 0; i < HASH_SIZE; i++) difference |= digest.charCodeAt(i) ^ bytes[at + i]!;
      if (difference === 0) continue;
      status[node] = WRONG_HASH;
      Atomics.store(nextBatch, 0, Math.ceil(count / NODES_PER_BATCH));
      return;
    }
  }
}
