import { NONE, type Dag, type Tree } from './dag';
import { childrenFirst } from './walk';

const FIRST_CAPACITY = 64;

function slotHash(left: number, right: number): number {
  const mixed = Math.imul(Math.imul(left, 0x9e3779b1) ^ right, 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

/** Builds a dag in which equal trees are the same node, and children come before their parents. */
export class DagBuilder {
  static readonly LEAF = 0;

  /** One object for the builder's whole life, so a `Tree` made early stays good. It has spare room until `finish`. */
  readonly dag = { left: new Int32Array(FIRST_CAPACITY), right: new Int32Array(FIRST_CAPACITY) };
  size = 1;
  /** An open-addressed table of every node but the leaf, which lets 0 mean an empty slot. */
  private slots = new Int32Array(2 * FIRST_CAPACITY);

  constructor() {
    this.dag.left[DagBuilder.LEAF] = this.dag.right[DagBuilder.LEAF] = NONE;
  }

  stem(child: number): number {
    return this.node(child, NONE);
  }

  node(left: number, right: number): number {
    if (left === NONE) return DagBuilder.LEAF;
    if (this.size === this.dag.left.length) this.reserve(1);
    const slot = this.slotOf(left, right);
    if (this.slots[slot] === 0) {
      this.dag.left[this.size] = left;
      this.dag.right[this.size] = right;
      this.slots[slot] = this.size++;
    }
    return this.slots[slot]!;
  }

  /** Copies whole trees, walking each dag once however many of them it holds, and gives their nodes here. */
  addTrees(trees: readonly Tree[]): number[] {
    const rootsByDag = new Map<Dag, number[]>();
    for (const { dag, root } of trees) {
      const roots = rootsByDag.get(dag);
      if (roots) roots.push(root);
      else rootsByDag.set(dag, [root]);
    }
    const copies = new Map([...rootsByDag].map(([dag, roots]) => [dag, this.copy(dag, roots)]));
    return trees.map(({ dag, root }) => copies.get(dag)![root]!);
  }

  /** Drops the spare room, so that the arrays hold nothing but nodes. */
  finish(): Dag {
    this.dag.left = this.dag.left.subarray(0, this.size);
    this.dag.right = this.dag.right.subarray(0, this.size);
    return this.dag;
  }

  private reserve(count: number): void {
    if (this.size + count <= this.dag.left.length) return;
    const capacity = 2 ** Math.ceil(Math.log2(this.size + count));
    const { left, right } = this.dag;
    this.dag.left = new Int32Array(capacity);
    this.dag.right = new Int32Array(capacity);
    this.dag.left.set(left);
    this.dag.right.set(right);
    this.slots = new Int32Array(2 * capacity);
    for (let node = 1; node < this.size; node++) this.slots[this.slotOf(left[node]!, right[node]!)] = node;
  }

  private copy(source: Dag, roots: readonly number[]): Int32Array {
    const order = childrenFirst(source, roots);
    if (!order) throw new Error('A tree with a missing node cannot be copied.');
    this.reserve(order.length);
    const copies = new Int32Array(source.left.length);
    for (const node of order) {
      const left = source.left[node]!;
      const right = source.right[node]!;
      copies[node] = this.node(left === NONE ? NONE : copies[left]!, right === NONE ? NONE : copies[right]!);
    }
    return copies;
  }

  private slotOf(left: number, right: number): number {
    const { slots, dag } = this;
    const mask = slots.length - 1;
    for (let slot = slotHash(left, right) & mask; ; slot = (slot + 1) & mask) {
      const node = slots[slot]!;
      if (node === 0 || (dag.left[node] === left && dag.right[node] === right)) return slot;
    }
  }
}
