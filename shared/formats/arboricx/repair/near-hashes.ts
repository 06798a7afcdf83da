import { viewOf } from '../../../bytes/memory';
import { endOf, type ByteRange } from '../../../bytes/range';
import { HASH_SIZE } from '../constants';
import { SOUND } from '../nodes/table';
import type { HashedNodes } from '../nodes/hashed/table';
import { keyOf } from './search';

const WORD = 4;
const MOST_FILTER_BITS = 22;
/** Real hashes do not share words, and a file whose "hashes" do must not make every look-up long. */
const MOST_PER_WORD = 4;

/** Finds the hash that a damaged copy was, by any four bytes of it that are left. */
export class NearHashes {
  private readonly byWord = new Map<number, string[]>();

  /** Takes from the sound nodes, in one pass, those that a hash inside the damaged ranges may name. */
  constructor(
    private readonly nodes: HashedNodes,
    damaged: readonly ByteRange[],
  ) {
    const view = viewOf(nodes.bytes);
    const bits = Math.min(Math.ceil(Math.log2(nodes.bytes.length)), MOST_FILTER_BITS);
    const slotAt = (offset: number) => view.getUint32(offset) >>> (32 - bits);
    const isAsked = new Uint8Array(2 ** bits);
    for (const range of damaged) for (let at = range.offset; at + WORD <= endOf(range); at++) isAsked[slotAt(at)] = 1;
    const { starts, status } = nodes.index;
    for (let node = 0; node < nodes.count; node++) {
      if (status[node] !== SOUND) continue;
      const start = starts[node]!;
      for (let at = start; at < start + HASH_SIZE; at += WORD) {
        if (isAsked[slotAt(at)]) this.file(view.getInt32(at), this.keyAt(start));
      }
    }
  }

  add(hash: string): void {
    for (let at = 0; at < HASH_SIZE; at += WORD) this.file(wordOf(hash, at), hash);
  }

  /** The hash at this offset as it stands, then those it may have been. */
  readingsAt(offset: number): string[] {
    const stored = this.keyAt(offset);
    const readings = new Set([stored]);
    for (let at = 0; at < HASH_SIZE; at += WORD) {
      for (const hash of this.byWord.get(wordOf(stored, at)) ?? []) readings.add(hash);
    }
    return [...readings];
  }

  private keyAt(offset: number): string {
    return keyOf(this.nodes.bytes.subarray(offset, offset + HASH_SIZE));
  }

  private file(word: number, hash: string): void {
    const hashes = this.byWord.get(word) ?? [];
    if (hashes.length < MOST_PER_WORD && !hashes.includes(hash)) this.byWord.set(word, [...hashes, hash]);
  }
}

function wordOf(hash: string, at: number): number {
  let word = 0;
  for (let i = at; i < at + WORD; i++) word = (word << 8) | hash.charCodeAt(i);
  return word;
}
