import { toHex } from '../../../bytes/hex';
import { viewOf } from '../../../bytes/memory';
import { slice, type ByteRange } from '../../../bytes/range';
import { UNKNOWN } from '../../../calculus/dag';
import { HASH_SIZE } from '../constants';
import { HashInput } from '../node-hash';
import { SOUND } from '../nodes/table';
import { childOffset, type HashedNodes } from '../nodes/hashed/table';
import { NearHashes } from './near-hashes';
import { bytesOf, keyOf, type Search } from './search';

/** Hashes are in the form of `keyOf`. */
export interface RebuiltNode {
  readonly hash: string;
  readonly children: readonly string[];
}

/** What is known of the nodes that damage has taken: the hashes that the survivors name, and those found again. */
export class LostNodes {
  /** Named by a root, an export or a sound node, and not yet found. */
  readonly wanted = new Set<string>();
  readonly found = new Map<string, RebuiltNode>();
  readonly near: NearHashes;
  private readonly input: HashInput;

  constructor(
    readonly nodes: HashedNodes,
    readonly references: readonly ByteRange[],
    gaps: readonly ByteRange[],
    readonly search: Search,
  ) {
    this.input = new HashInput(nodes.domain);
    this.near = new NearHashes(nodes, gaps);
    for (const { offset } of gaps) this.near.add(this.keyAt(offset));
    const { starts, status, links } = nodes.index;
    // Each lost node takes more room than its hash, so any more than this cannot have been in the gaps.
    const most = gaps.reduce((sum, { length }) => sum + length, 0) / HASH_SIZE;
    // A lost node can have a million parents, and the start of its hash tells it from the others more cheaply.
    const view = viewOf(nodes.bytes);
    const seen = new Set<number>();
    const want = (node: number, offset: number): void => {
      if (this.wanted.size > most || (node !== UNKNOWN && status[node] === SOUND)) return;
      if (seen.size === seen.add(view.getInt32(offset)).size) return;
      const hash = this.keyAt(offset);
      this.wanted.add(hash);
      this.near.add(hash);
    };
    for (let node = 0; node < nodes.count; node++) {
      if (status[node] !== SOUND) continue;
      const type = nodes.bytes[childOffset(starts[node]!, 0) - 1]!;
      if (type > 0) want(links.left[node]!, childOffset(starts[node]!, 0));
      if (type > 1) want(links.right[node]!, childOffset(starts[node]!, 1));
    }
    for (const { offset } of references) want(nodes.resolve(offset), offset);
  }

  keyAt(offset: number): string {
    return keyOf(slice(this.nodes.bytes, { offset, length: HASH_SIZE }));
  }

  hashOf(children: readonly string[]): string {
    const { payload, inputs } = this.input;
    payload[0] = children.length;
    let at = 1;
    for (const child of children) for (let i = 0; i < HASH_SIZE; i++) payload[at++] = child.charCodeAt(i);
    return this.search.hash(inputs[children.length]!);
  }

  /** Its children may be lost too, and are wanted from now on. */
  add(node: RebuiltNode): void {
    this.found.set(node.hash, node);
    this.wanted.delete(node.hash);
    this.near.add(node.hash);
    for (const child of node.children) {
      if (!this.found.has(child) && this.soundNode(child) === undefined) this.wanted.add(child);
    }
  }

  soundNode(hash: string): number | undefined {
    const node = this.nodes.withHash(toHex(bytesOf(hash)));
    return node !== undefined && this.nodes.index.status[node] === SOUND ? node : undefined;
  }
}
