/** Remembers which nodes of another dag have been copied into the terms. */
import type { Tree } from '../../calculus/dag';

/** One bit a node. Asking a `Set` or a `Map` takes several times as long. */
class NodeBits {
  private bits = new Uint8Array(64);

  has(node: number): boolean {
    return node >> 3 < this.bits.length && (this.bits[node >> 3]! & (1 << (node & 7))) !== 0;
  }

  add(node: number): void {
    if (node >> 3 >= this.bits.length) {
      const larger = new Uint8Array(node >> 2);
      larger.set(this.bits);
      this.bits = larger;
    }
    this.bits[node >> 3]! |= 1 << (node & 7);
  }

  delete(node: number): void {
    this.bits[node >> 3]! &= ~(1 << (node & 7));
  }
}

/** Which term each node of one dag has been copied to. */
export class Copies {
  private readonly terms = new Map<number, number>();
  private readonly copied = new NodeBits();

  get size(): number {
    return this.terms.size;
  }

  get(node: number): number | undefined {
    return this.terms.get(node);
  }

  set(node: number, term: number): void {
    this.terms.set(node, term);
    this.copied.add(node);
  }

  /** Whether at most so many of a tree's nodes are still to copy. Counting them is far cheaper than copying them. */
  lacksAtMost({ dag: { left, right }, root }: Tree, most: number): boolean {
    if (left.length <= most) return true;
    const { copied } = this;
    const lacking: number[] = [];
    const meet = (node: number): void => {
      if (node < 0 || copied.has(node)) return;
      // Borrowed, so that a shared node counts once.
      copied.add(node);
      lacking.push(node);
    };
    meet(root);
    for (let next = 0; next < lacking.length && lacking.length <= most; next++) {
      meet(left[lacking[next]!]!);
      meet(right[lacking[next]!]!);
    }
    for (const node of lacking) copied.delete(node);
    return lacking.length <= most;
  }
}
