/** The terms that the decompiler works on: trees that may hold variables and applications that cannot go on. */
import { NONE, UNKNOWN, type Tree } from '../../calculus/dag';
import { DagBuilder } from '../../calculus/dag-builder';
import { Copies } from './copies';

export const { LEAF } = DagBuilder;
export const TRUE = 1;

/**
 * Which of its owner's variables one is. A function owns its parameter, and the subject of a case owns its
 * children and itself. `definition` is no variable, but a key for a definition that packs to no tree of the bundle.
 */
export const SLOT = { parameter: 0, child: 1, left: 2, right: 3, whole: 4, definition: 5 } as const;
type Slot = (typeof SLOT)[keyof typeof SLOT];

/** What is true of a term. */
export const IS = {
  tree: 1,
  closed: 2,
  list: 4,
  bits: 8,
  number: 16,
  numbers: 32,
  boolean: 64,
  listsOnly: 128,
} as const;
const ALL = 255;
/** 21 bits that are all set. */
const LARGEST_CODE_POINT_NODES = 64;

/** A left child from here down marks a variable, and from `STUCK` down an application. */
const VARIABLE = -3;
const STUCK = -10;

/**
 * Trees with variables in them, and with applications that wait for a variable or are held back. Equal terms are the
 * same number, and a part has a lower number than its whole. Terms that are plain trees are nodes of `dag`.
 */
export class Terms extends DagBuilder {
  /** The nodes of each term when nothing is shared. */
  readonly sizes = [1];
  /** About how many words each takes as data, where a literal counts for little. */
  readonly words = [1];
  private readonly traits = [ALL];

  constructor() {
    super();
    this.stem(LEAF);
  }

  override node(left: number, right: number): number {
    const term = super.node(left, right);
    if (term === this.traits.length) this.describe(left, right);
    return term;
  }

  /** A term cannot hold its own variable, so the variable is fresh for it, and the same each time. */
  variable(owner: number, slot: Slot): number {
    return this.node(VARIABLE - slot, owner);
  }

  stuck(fn: number, arg: number): number {
    return this.node(STUCK - fn, arg);
  }

  /** Of an application, the function. */
  left(term: number): number {
    const left = this.dag.left[term]!;
    return left <= STUCK ? STUCK - left : left;
  }

  /** Of an application, the argument; of a variable, the owner. */
  right(term: number): number {
    return this.dag.right[term]!;
  }

  kind(term: number): 'leaf' | 'stem' | 'fork' | 'variable' | 'stuck' {
    const left = this.dag.left[term]!;
    if (left >= 0) return this.dag.right[term] === NONE ? 'stem' : 'fork';
    return left === NONE ? 'leaf' : left <= STUCK ? 'stuck' : 'variable';
  }

  /** Of a leaf, stem or fork. Of an application, its function and its argument. */
  childrenOf(term: number): number[] {
    const right = this.right(term);
    return term === LEAF ? [] : right === NONE ? [this.left(term)] : [this.left(term), right];
  }

  /** The value of a number that could be a code point. */
  smallNumber(term: number): number | undefined {
    if (!this.is(term, IS.number) || this.sizes[term]! > LARGEST_CODE_POINT_NODES) return undefined;
    let value = 0;
    for (let rest = term, weight = 1; rest !== LEAF; rest = this.right(rest), weight *= 2)
      if (this.left(rest) === TRUE) value += weight;
    return value;
  }

  /** Whether its shape depends on a variable or on a call that is held back. */
  isNeutral(term: number): boolean {
    return this.dag.left[term]! <= VARIABLE;
  }

  /** The rule that applying it uses, if it is a fork whose left child is known. */
  rule(term: number): 'discard' | 'distribute' | 'triage' | undefined {
    if (this.kind(term) !== 'fork') return undefined;
    const kind = this.kind(this.left(term));
    return kind === 'leaf' ? 'discard' : kind === 'stem' ? 'distribute' : kind === 'fork' ? 'triage' : undefined;
  }

  is(term: number, trait: (typeof IS)[keyof typeof IS]): boolean {
    return (this.traits[term]! & trait) !== 0;
  }

  /** The innermost function of an application, and its arguments in order. */
  spine(term: number): { head: number; args: number[] } {
    const args: number[] = [];
    let head = term;
    for (; this.kind(head) === 'stuck'; head = this.left(head)) args.push(this.right(head));
    return { head, args: args.reverse() };
  }

  variablesOf(term: number): number[] {
    const seen = new Set([term]);
    const variables: number[] = [];
    for (const part of seen) {
      if (this.is(part, IS.closed)) continue;
      if (this.kind(part) === 'variable') variables.push(part);
      else seen.add(this.left(part)).add(this.right(part) === NONE ? LEAF : this.right(part));
    }
    return variables.sort((a, b) => a - b);
  }

  /**
   * Copies a tree at a cost that does not depend on its dag. `copies` remembers nodes from one call to the next.
   * Undefined when part of it is unknown, or it has over `limit` nodes that are not remembered.
   */
  adopt({ dag, root }: Tree, limit: number, copies = new Copies()): number | undefined {
    if (!copies.lacksAtMost({ dag, root }, limit)) return undefined;
    const copyOf = (node: number) => (node === NONE ? NONE : copies.get(node));
    for (const path = [root]; path.length > 0;) {
      const node = path.at(-1)!;
      if (node === UNKNOWN) return undefined;
      const [left, right] = [copyOf(dag.left[node]!), copyOf(dag.right[node]!)];
      if (left !== undefined && right !== undefined) copies.set(path.pop()!, this.node(left, right));
      else path.push(left === undefined ? dag.left[node]! : dag.right[node]!);
    }
    return copies.get(root);
  }

  private describe(mark: number, right: number): void {
    const { sizes, words, traits } = this;
    if (mark < 0 && mark > STUCK) {
      this.record(0, 1, 1);
      return;
    }
    const left = mark < 0 ? STUCK - mark : mark;
    if (right === NONE) {
      const isTrue = left === LEAF;
      const inherited = traits[left]! & (IS.tree | IS.closed);
      this.record(
        isTrue ? inherited | IS.boolean | IS.listsOnly : inherited,
        1 + sizes[left]!,
        isTrue ? 1 : 1 + words[left]!,
      );
      return;
    }
    let found = traits[left]! & traits[right]! & (mark < 0 ? IS.closed : IS.tree | IS.closed | IS.listsOnly);
    if (mark >= 0) {
      found |= traits[right]! & IS.list;
      if (this.is(left, IS.number)) found |= traits[right]! & IS.numbers;
      if (this.is(left, IS.boolean)) found |= traits[right]! & IS.bits;
      if (found & IS.bits && (right === LEAF ? left !== LEAF : this.is(right, IS.number))) found |= IS.number;
    }
    const added = found & IS.number ? 1 / 256 : found & IS.numbers ? words[left]! / 16 : 1 + words[left]!;
    this.record(found, 1 + sizes[left]! + sizes[right]!, added + words[right]!);
  }

  private record(traits: number, size: number, words: number): void {
    this.traits.push(traits);
    this.sizes.push(size);
    this.words.push(words);
  }
}
