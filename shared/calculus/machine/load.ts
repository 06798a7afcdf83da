import { NONE, type Dag } from '../dag';
import type { Term } from '../term';
import { childrenFirst } from '../walk';
import type { Core } from './instance';
import {
  APPLY_HEADER,
  CELL_BYTES,
  KIND_MASK,
  LEAF,
  LEAF_CELL,
  STATIC_START,
  STEM,
  STEM_HEADER,
  WARM_FORK_HEADER,
  WORD,
} from './layout';

const PAGE_BYTES = 1 << 16;

/** A term's parts, each once and after its own parts. The last is the term. */
interface Parts {
  /** The index of an application's function and argument. Any other part has NONE for both. */
  readonly fns: number[];
  readonly args: number[];
  /** The parts that are trees, by their dags. */
  readonly trees: Map<Dag, { readonly parts: number[]; readonly roots: number[] }>;
}

function partsOf(term: Term): Parts {
  const { fns, args, trees }: Parts = { fns: [], args: [], trees: new Map() };
  const indexes = new Map<Term, number>();
  for (const path = [term]; path.length > 0;) {
    const part = path[path.length - 1]!;
    const first = part.original ?? (part.kind === 'apply' ? part.fn : undefined);
    const fn = first ? indexes.get(first) : NONE;
    if (fn === undefined) {
      path.push(first!);
      continue;
    }
    const arg = part.kind === 'apply' && !part.original ? indexes.get(part.arg) : NONE;
    if (arg === undefined) {
      path.push((part as Extract<Term, { kind: 'apply' }>).arg);
      continue;
    }
    indexes.set(path.pop()!, part.original ? fn : fns.length);
    if (part.original) continue;
    if (part.kind === 'tree') {
      const { dag, root } = part.tree;
      const some = trees.get(dag) ?? trees.set(dag, { parts: [], roots: [] }).get(dag)!;
      some.parts.push(fns.length);
      some.roots.push(root);
    }
    fns.push(fn);
    args.push(arg);
  }
  return { fns, args, trees };
}

/** Writes trees that are in normal form already. They are never moved or collected. */
class StaticCells {
  end = STATIC_START;
  private readonly words: Uint32Array;

  constructor({ memory }: Core, capacity: number) {
    const missing = STATIC_START + capacity * CELL_BYTES - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    this.words = new Uint32Array(memory.buffer);
    this.words[LEAF_CELL / WORD] = LEAF;
  }

  /** Returns the cell of each of these nodes, by node. */
  addNodes({ left, right }: Dag, nodes: Int32Array): Uint32Array {
    const cells = new Uint32Array(left.length);
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index]!;
      if (left[node] === NONE) cells[node] = LEAF_CELL;
      else if (right[node] === NONE) cells[node] = this.add(STEM_HEADER, cells[left[node]!]!, LEAF_CELL);
      else cells[node] = this.add(WARM_FORK_HEADER, cells[left[node]!]!, cells[right[node]!]!);
    }
    return cells;
  }

  /** The cell for one applied to the other, or undefined if that takes a step. */
  addApplication(fn: number, arg: number): number | undefined {
    const kind = this.words[fn / WORD]! & KIND_MASK;
    if (kind === LEAF) return this.add(STEM_HEADER, arg, LEAF_CELL);
    return kind === STEM ? this.add(WARM_FORK_HEADER, this.words[fn / WORD + 1]!, arg) : undefined;
  }

  private add(header: number, left: number, right: number): number {
    const at = this.end / WORD;
    this.words[at] = header;
    this.words[at + 1] = left;
    this.words[at + 2] = right;
    this.end += CELL_BYTES;
    return at * WORD;
  }
}

export interface Loaded {
  readonly staticEnd: number;
  /** How many applications take a step, and so belong in the heap. */
  readonly applications: number;
  /** Writes those from this address on, children first, and returns the term's cell. */
  writeApplications(start: number): number;
}

/** Puts the trees of a term into a core's memory. Undefined if they do not fit. */
export function load(core: Core, term: Term, limitBytes: number): Loaded | undefined {
  const { fns, args, trees } = partsOf(term);
  const dags = [...trees].map(([dag, some]) => ({ dag, ...some, nodes: childrenFirst(dag, some.roots)! }));
  const capacity = dags.reduce((sum, { nodes }) => sum + nodes.length, fns.length);
  if (capacity * CELL_BYTES > limitBytes) return undefined;

  const statics = new StaticCells(core, capacity);
  const cells = new Uint32Array(fns.length).fill(LEAF_CELL);
  for (const { dag, parts, roots, nodes } of dags) {
    const nodeCells = statics.addNodes(dag, nodes);
    for (let i = 0; i < parts.length; i++) cells[parts[i]!] = nodeCells[roots[i]!]!;
  }
  const pending: number[] = [];
  for (let part = 0; part < fns.length; part++) {
    if (fns[part] === NONE) continue;
    const fn = cells[fns[part]!]!;
    const arg = cells[args[part]!]!;
    cells[part] = (fn && arg && statics.addApplication(fn, arg)) ?? 0;
    if (cells[part] === 0) pending.push(part);
  }

  function writeApplications(start: number): number {
    const words = new Uint32Array(core.memory.buffer, start);
    for (let i = 0, at = 0; i < pending.length; i++, at += CELL_BYTES / WORD) {
      const part = pending[i]!;
      words[at] = APPLY_HEADER;
      words[at + 1] = cells[fns[part]!]!;
      words[at + 2] = cells[args[part]!]!;
      cells[part] = start + at * WORD;
    }
    return cells[cells.length - 1]!;
  }
  return { staticEnd: statics.end, applications: pending.length, writeApplications };
}
