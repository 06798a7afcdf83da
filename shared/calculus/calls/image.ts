import { NONE, type Tree } from '../dag';
import { DagBuilder } from '../dag-builder';
import { partsOf, type Term } from '../term';
import { isTiny } from '../tiny';
import {
  APPLY,
  CELL_WORDS,
  CONTEXT,
  FIRST_CELL,
  FORK,
  headerFor,
  KIND,
  LEAF,
  LEAF_CELL,
  MAYBE_DATA,
  MISSING_ARM_CELL,
  NAMED,
  NULL,
  ROOT_CONTEXT,
  STEM,
  TOP_LEVEL,
  UNNEEDED,
  UNNEEDED_CELL,
} from './cells';

/** A function whose calls are watched. Where several are the same, the first counts. */
export type NamedFunction = {
  readonly name: string;
  /** Left out where they are not known. Their number is then found by experiment. */
  readonly parameters?: readonly string[];
} & (
  | {
      /** It is wherever this very object is. */
      readonly term: Term;
    }
  | {
      /** It is wherever an equal tree is. */
      readonly tree: Tree;
      /** It is given itself before its parameters. */
      readonly takesItself?: boolean;
    }
);

/** A term as cells, with a mark on each named function: what the heap holds before the first step. */
export interface Image {
  readonly words: Int32Array;
  /** The cells before this are finished trees, which never move. */
  readonly treesEnd: number;
  readonly root: number;
  /** By a function's number, the cell that it stands for, or NULL if the term cannot reach it. */
  readonly definitions: Int32Array;
}

export function imageOf(term: Term, functions: readonly NamedFunction[]): Image {
  return new Loader(term, functions).image;
}

class Loader {
  readonly image: Image;
  private readonly words: Int32Array;
  private free = FIRST_CELL;
  private readonly definitions: Int32Array;
  private readonly byTerm = new Map<Term, number>();
  private readonly cells = new Map<Term, number>();

  constructor(
    term: Term,
    private readonly functions: readonly NamedFunction[],
  ) {
    const trees: [number, Tree][] = [];
    functions.forEach((named, index) => {
      if ('tree' in named) trees.push([index + 1, named.tree]);
      else if (!this.byTerm.has(named.term)) this.byTerm.set(named.term, index + 1);
    });
    const owners = this.ownersOfParts(term);
    const literals = [...owners.keys()].filter((part) => part.kind === 'tree');
    const builder = new DagBuilder();
    const nodes = builder.addTrees([...trees.map(([, tree]) => tree), ...literals.map(({ tree }) => tree)]);

    this.words = new Int32Array(FIRST_CELL + CELL_WORDS * (builder.size + 2 * owners.size + 2 * functions.length));
    this.words[UNNEEDED_CELL] = UNNEEDED;
    this.words[ROOT_CONTEXT] = CONTEXT;
    this.definitions = new Int32Array(functions.length + 1);
    const byNode = new Map(trees.map(([fn], index) => [nodes[index]!, fn] as const).reverse());
    const treeCells = this.addTrees(builder, byNode);
    const mentions = new Map(trees.toReversed().map(([fn, { root }]) => [root, fn]));
    literals.forEach((literal, index) => {
      const node = nodes[trees.length + index]!;
      const fn = mentions.get(literal.tree.root);
      const named = fn === undefined ? undefined : functions[fn - 1]!;
      const isMention = named && 'tree' in named && named.tree.dag === literal.tree.dag;
      this.cells.set(literal, isMention ? this.mention(byNode.get(node)!) : treeCells[node]!);
    });
    const treesEnd = this.free;
    for (const [part, owner] of owners) this.addPart(part, owner);
    const root = this.cells.get(term)!;
    this.image = { words: this.words.subarray(0, this.free), treesEnd, root, definitions: this.definitions };
  }

  /** Each part after those that it is made of, with the definition that it is in. */
  private ownersOfParts(term: Term): Map<Term, number> {
    const owners = new Map<Term, number>();
    const path: [Term, number][] = [[term, this.byTerm.get(term) ?? TOP_LEVEL]];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const [part, owner] = top;
      const next = partsOf(part).find((inner) => !owners.has(inner));
      if (next) path.push([next, this.byTerm.get(next) ?? owner]);
      else owners.set(path.pop()![0], owner);
    }
    return owners;
  }

  private addTrees({ dag, size }: DagBuilder, byNode: ReadonlyMap<number, number>): Int32Array {
    const cells = new Int32Array(size).fill(LEAF_CELL);
    for (let node = 0; node < size; node++) {
      const left = dag.left[node]!;
      const right = dag.right[node]!;
      if (right !== NONE) cells[node] = this.add(FORK, cells[left]!, cells[right]);
      else if (left !== NONE) cells[node] = this.add(STEM, cells[left]!);
      const fn = byNode.get(node);
      if (fn === undefined) continue;
      this.definitions[fn] = cells[node]!;
      // A tree as small as the identity is in every program, as a combinator. No combinator starts with triage.
      const isTelling = right !== NONE && (dag.right[left] !== NONE || !isTiny({ dag, root: node }));
      if (isTelling) cells[node] = this.add(headerFor(NAMED, fn) | MAYBE_DATA, cells[node]!);
    }
    return cells;
  }

  /** A function that the term itself names counts however small it is. */
  private mention(fn: number): number {
    const isFunction = this.functions[fn - 1]!.parameters?.length;
    return this.add(headerFor(NAMED, fn) | (isFunction ? 0 : MAYBE_DATA), this.definitions[fn]!);
  }

  private addPart(part: Term, owner: number): void {
    const fn = this.byTerm.get(part);
    const mayBeData = fn !== undefined && !this.functions[fn - 1]!.parameters?.length;
    let cell =
      this.cells.get(part.original ?? part) ??
      (part.kind === 'leaf' && part.isMissingArm ? MISSING_ARM_CELL : LEAF_CELL);
    if (part.kind === 'apply' && !part.original) {
      const [head, operand] = [this.cells.get(part.fn)!, this.cells.get(part.arg)!];
      // A constant stays a thunk even where that takes no step, since evaluating it is its call.
      const isConstant = owner !== TOP_LEVEL && this.isConstant(part, this.functions[owner - 1]!);
      const kind = isConstant ? APPLY : this.words[head]! & KIND;
      if (kind === LEAF) cell = this.add(STEM, operand);
      else if (kind === STEM) cell = this.add(FORK, this.words[head + 1]!, operand);
      else cell = this.add(headerFor(APPLY, owner), head, operand, owner === TOP_LEVEL ? ROOT_CONTEXT : NULL);
    }
    // The one leaf is also every 0 and every [].
    if (fn !== undefined && !(mayBeData && cell === LEAF_CELL)) {
      this.definitions[fn] = cell;
      cell = this.add(headerFor(NAMED, fn) | (mayBeData ? MAYBE_DATA : 0), cell);
    }
    this.cells.set(part, cell);
  }

  private isConstant(part: Term, owner: NamedFunction): boolean {
    return 'term' in owner && !owner.parameters?.length && (owner.term.original ?? owner.term) === part;
  }

  private add(header: number, first: number, second = NULL, context = NULL): number {
    const { words, free } = this;
    words[free] = header;
    words[free + 1] = first;
    words[free + 2] = second;
    words[free + 3] = context;
    this.free += CELL_WORDS;
    return free;
  }
}
