import { between, slice, type ByteRange } from '../../../bytes/range';
import type { Dag } from '../../../calculus/dag';
import { HASH_SIZE, NODE_KINDS } from '../constants';

/** The values of a node's status. */
export const SOUND = 0;
export const MALFORMED = 1;
export const WRONG_HASH = 2;

export interface Entries {
  /** Where each entry starts, and last where the final one ends. */
  readonly starts: Uint32Array;
  readonly status: Uint8Array;
}

/** What verification learns about nodes of any kind, as plain data. */
export interface NodeIndex extends Entries {
  /** The children as stored. Damage can make these cyclic. */
  readonly links: Dag;
  /** The children with every damaged node UNKNOWN, which leaves no cycles. */
  readonly dag: Dag;
}

/** An entry is a head that ends in the payload's length, a type byte, and a reference for each child. */
export interface EntryShape {
  readonly headSize: number;
  readonly referenceSize: number;
}

/** Questions about a bundle's nodes, answered from the file's bytes and the index. */
export abstract class Nodes<Index extends NodeIndex = NodeIndex> {
  readonly count: number;

  constructor(
    readonly bytes: Uint8Array,
    readonly index: Index,
    private readonly shape: EntryShape,
    /** What `hashOf` puts ahead of each payload. */
    readonly domain: string,
  ) {
    this.count = index.status.length;
  }

  /** The node that a root, export or parent names with these bytes, or UNKNOWN. */
  abstract named(reference: Uint8Array): number;
  /** The three below are as in `Programs`. */
  abstract hashOf(node: number): string;
  abstract withHash(hash: string): number | undefined;
  abstract withPrefix(prefix: string, limit: number): number[];
  /** Ends "The export is …" for a reference that names no node. */
  abstract explainAbsent(reference: Uint8Array): string;
  /** Such as "node 3", for messages. */
  abstract mention(node: number): string;
  /** The section with only these nodes, and what then names each. */
  abstract only(isKept: (node: number) => boolean): { data: Uint8Array; referenceTo(node: number): Uint8Array };

  knownHashOf(node: number): string | undefined {
    return this.hashOf(node);
  }

  /** The node that the child reference at this offset names, or UNKNOWN. */
  resolve(offset: number): number {
    return this.named(slice(this.bytes, { offset, length: this.shape.referenceSize }));
  }

  entryOf(node: number): ByteRange {
    return between(this.index.starts[node]!, this.index.starts[node + 1]!);
  }

  /** Undefined for a malformed entry. */
  kindOf(node: number): (typeof NODE_KINDS)[number] | undefined {
    return this.index.status[node] === MALFORMED
      ? undefined
      : NODE_KINDS[this.bytes[this.index.starts[node]! + this.shape.headSize]!];
  }

  /** Where the entry names its children. */
  childRanges(node: number): ByteRange[] {
    const childCount = NODE_KINDS.indexOf(this.kindOf(node) ?? 'leaf');
    return Array.from({ length: childCount }, (_, side) => this.childRange(node, side));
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
    const places = [this.index.links.left, this.index.links.right].flatMap((children, side) => {
      const found: ByteRange[] = [];
      for (
        let parent = children.indexOf(node);
        parent >= 0 && found.length < limit;
        parent = children.indexOf(node, parent + 1)
      ) {
        found.push(this.childRange(parent, side));
      }
      return found;
    });
    return places.sort((a, b) => a.offset - b.offset).slice(0, limit);
  }

  private childRange(node: number, side: number): ByteRange {
    const { headSize, referenceSize } = this.shape;
    return { offset: this.index.starts[node]! + headSize + 1 + side * referenceSize, length: referenceSize };
  }
}

/** The nodes whose hash, which lies in `hashes` at their start, begins with these hex digits. */
export function searchPrefix(
  hashes: Uint8Array,
  starts: Uint32Array,
  prefix: string,
  limit: number,
  accepts: (node: number) => boolean = () => true,
): number[] {
  const digits = Array.from(prefix, (digit) => parseInt(digit, 16));
  const found: number[] = [];
  for (let node = 0; node < starts.length - 1 && found.length < limit && digits.length <= 2 * HASH_SIZE; node++) {
    const at = starts[node]!;
    let i = 0;
    while (i < digits.length && ((hashes[at + (i >> 1)]! >> (i & 1 ? 0 : 4)) & 15) === digits[i]) i++;
    if (i === digits.length && accepts(node)) found.push(node);
  }
  return found;
}

export function shortHash(hash: string): string {
  return `#${hash.slice(0, 8)}`;
}

/** Such as "left child". */
export function childRole(kind: string | undefined, side: number): string {
  return kind === 'stem' ? 'child' : side === 0 ? 'left child' : 'right child';
}
