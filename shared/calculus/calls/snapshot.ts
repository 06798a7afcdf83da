import { NONE } from '../dag';
import { DagBuilder } from '../dag-builder';
import {
  APPLIED,
  APPLY,
  argumentsIn,
  BUSY,
  CALLED,
  CELL_WORDS,
  FORK,
  KIND,
  LEAF,
  MAYBE_DATA,
  NAMED,
  NUMBER_SHIFT,
  resolve,
  SCOPED,
  STEM,
} from './cells';
import type { Heap } from './heap';
import type { Subject } from './subject';

// A node that is no tree has one of these for its left child.
const NEVER_NEEDED = -2;
const NOT_YET_NEEDED = -3;
export const UNFINISHED = -4;
/** It has no name, and has been applied. Its right child is its tree. */
export const ANONYMOUS_FUNCTION = -5;
/** Less the number of a named function. Its right child is the list of its arguments. */
export const NAMED_FUNCTION = -6;

/** A value is settled once this much of it is known, since no more could be shown. */
const SETTLED_NODES = 50_000;

/** Values as far as the run has evaluated them. Taking one evaluates nothing, so it cannot hang or change the run. */
export class Snapshot {
  readonly builder = new DagBuilder();
  /** By node: whether it is a tree throughout. */
  readonly isPlain = [true];
  /** By node: whether what is known of it is nothing but booleans and lists. */
  private readonly isData = [true];
  /** By node: whether the run may yet evaluate more of it, and how many of its nodes come before that. */
  private readonly isOpen = [false];
  private readonly sizes = [1];
  /** By cell, its node plus one. */
  private readonly nodes: Int32Array;
  private readonly words: Int32Array;

  constructor(
    heap: Heap,
    private readonly subject: Subject,
  ) {
    this.words = heap.words;
    this.nodes = new Int32Array(heap.free / CELL_WORDS);
  }

  isSettled(node: number): boolean {
    return !this.isOpen[node] || this.sizes[node]! >= SETTLED_NODES;
  }

  of(root: number): number {
    const pending = [resolve(this.words, root)];
    const take = (marked: number) => {
      const cell = resolve(this.words, marked);
      const node = this.nodes[cell / CELL_WORDS]! - 1;
      if (node < 0) pending.push(cell);
      return node;
    };
    for (;;) {
      const cell = pending.at(-1)!;
      const known = this.nodes[cell / CELL_WORDS]! - 1;
      const node = known < 0 ? this.convert(cell, take) : known;
      if (node < 0) continue;
      this.nodes[pending.pop()! / CELL_WORDS] = node + 1;
      if (pending.length === 0) return node;
    }
  }

  /** Negative while `take` lacks a part. */
  private convert(cell: number, take: (cell: number) => number): number {
    const header = this.words[cell]!;
    const kind = header & KIND;
    if (kind === LEAF) return DagBuilder.LEAF;
    if (kind === NAMED) return this.convertNamed(cell, take);
    if (kind > SCOPED) return this.node(kind === APPLY ? NOT_YET_NEEDED : kind === BUSY ? UNFINISHED : NEVER_NEEDED);
    const left = take(this.words[cell + 1]!);
    if (left < 0) return left;
    if (kind === STEM) return this.node(left);
    if (kind !== FORK) return header & CALLED ? this.anonymous(left) : left;
    const right = take(this.words[cell + 2]!);
    if (right < 0) return right;
    const fork = this.node(left, right);
    return header & APPLIED && !this.isData[fork] ? this.anonymous(fork) : fork;
  }

  private anonymous(tree: number): number {
    return this.builder.dag.left[tree] === ANONYMOUS_FUNCTION ? tree : this.node(ANONYMOUS_FUNCTION, tree);
  }

  private convertNamed(cell: number, take: (cell: number) => number): number {
    const { words, subject } = this;
    const header = words[cell]!;
    const fn = header >> NUMBER_SHIFT;
    const isResult = header & CALLED && subject.parametersOf(fn).length === 0;
    if (isResult || header & MAYBE_DATA) {
      const inner = take(words[cell + 1]!);
      if (inner < 0 || isResult) return inner;
      if (this.isPlain[inner] && this.isData[inner]) return inner;
    }
    const parts = argumentsIn(words, words[cell + 2]!).map(take);
    if (parts.some((part) => part < 0)) return -1;
    const list = parts.reduceRight((rest, part) => this.node(part, rest), DagBuilder.LEAF);
    return this.node(NAMED_FUNCTION - fn, list);
  }

  private node(left: number, right = NONE): number {
    const { isPlain, isData, isOpen, sizes } = this;
    const node = this.builder.node(left, right);
    if (node < sizes.length) return node;
    const isLeftOpen = left < 0 ? left === NOT_YET_NEEDED || left === UNFINISHED : isOpen[left]!;
    const hasRight = right !== NONE;
    isPlain.push(left >= 0 && isPlain[left]! && (!hasRight || isPlain[right]!));
    const isStem = (child: number) => this.builder.dag.left[child]! >= 0 && this.builder.dag.right[child] === NONE;
    if (left < 0) isData.push(left > ANONYMOUS_FUNCTION);
    else isData.push(hasRight ? isData[left]! && isData[right]! && !isStem(right) : left === DagBuilder.LEAF);
    isOpen.push(isLeftOpen || (hasRight && isOpen[right]!));
    sizes.push(
      Math.min(SETTLED_NODES, 1 + (left < 0 ? 0 : sizes[left]!) + (hasRight && !isLeftOpen ? sizes[right]! : 0)),
    );
    return node;
  }
}
