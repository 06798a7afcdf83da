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

/** A term's parts, each once and after its own parts, and the nodes that it needs from each dag. */
function survey(term: Term): { parts: Set<Term>; nodes: Map<Dag, Int32Array> } {
  const parts = new Set<Term>();
  const roots = new Map<Dag, number[]>();
  for (const path = [term]; path.length > 0;) {
    const part = path[path.length - 1]!;
    if (part.original && !parts.has(part.original)) path.push(part.original);
    else if (part.kind === 'apply' && !parts.has(part.fn)) path.push(part.fn);
    else if (part.kind === 'apply' && !parts.has(part.arg)) path.push(part.arg);
    else {
      parts.add(path.pop()!);
      if (part.kind !== 'tree') continue;
      if (!roots.has(part.tree.dag)) roots.set(part.tree.dag, []);
      roots.get(part.tree.dag)!.push(part.tree.root);
    }
  }
  return { parts, nodes: new Map([...roots].map(([dag, some]) => [dag, childrenFirst(dag, some)!])) };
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
  const { parts, nodes } = survey(term);
  let capacity = parts.size;
  for (const some of nodes.values()) capacity += some.length;
  if (capacity * CELL_BYTES > limitBytes) return undefined;

  const statics = new StaticCells(core, capacity);
  const treeCells = new Map([...nodes].map(([dag, some]) => [dag, statics.addNodes(dag, some)]));
  const cells = new Map<Term, number>();
  const pending: Extract<Term, { kind: 'apply' }>[] = [];
  for (const part of parts) {
    if (part.kind === 'leaf') cells.set(part, LEAF_CELL);
    else if (part.kind === 'tree') cells.set(part, treeCells.get(part.tree.dag)![part.tree.root]!);
    else {
      const fn = cells.get(part.fn);
      const arg = cells.get(part.arg);
      const cell = part.original ? cells.get(part.original) : fn && arg && statics.addApplication(fn, arg);
      if (cell) cells.set(part, cell);
      else pending.push(part);
    }
  }

  function writeApplications(cell: number): number {
    const words = new Uint32Array(core.memory.buffer);
    for (const part of pending) {
      if (part.original) {
        cells.set(part, cells.get(part.original)!);
        continue;
      }
      words[cell / WORD] = APPLY_HEADER;
      words[cell / WORD + 1] = cells.get(part.fn)!;
      words[cell / WORD + 2] = cells.get(part.arg)!;
      cells.set(part, cell);
      cell += CELL_BYTES;
    }
    return cells.get(term)!;
  }
  const applications = pending.filter(({ original }) => !original).length;
  return { staticEnd: statics.end, applications, writeApplications };
}
