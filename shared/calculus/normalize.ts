import { NONE, type Dag, type Tree } from './dag';
import type { LimitName, Limits } from './limits';
import type { Term } from './term';

export type Outcome = { kind: 'value'; tree: Tree; steps: number } | { kind: 'limit'; limit: LimitName; steps: number };

interface Cell {
  kind: 'leaf' | 'stem' | 'fork' | 'apply' | 'alias';
  a?: Cell;
  b?: Cell;
  node?: number;
}

const BYTES_PER_CELL = 64;
const STEPS_PER_CHECK = 1 << 18;

/** Maps a graph to another, children first, without recursion. */
function fold<From, To>(root: From, done: Map<From, To>, parts: (of: From) => From[], build: (of: From) => To): To {
  const stack = [root];
  while (stack.length > 0) {
    const top = stack.at(-1)!;
    const waiting = parts(top).filter((part) => !done.has(part));
    if (waiting.length > 0) stack.push(...waiting);
    else if (!done.has(stack.pop()!)) done.set(top, build(top));
  }
  return done.get(root)!;
}

function load(term: Term): Cell {
  const dags = new Map<Dag, Map<number, Cell>>();
  const loadTree = ({ dag, root }: Tree): Cell => {
    const cells = dags.get(dag) ?? new Map<number, Cell>();
    dags.set(dag, cells);
    const children = (node: number) => [dag.left[node]!, dag.right[node]!].filter((child) => child !== NONE);
    return fold(root, cells, children, (node): Cell => {
      const [a, b] = children(node).map((child) => cells.get(child));
      return { kind: b ? 'fork' : a ? 'stem' : 'leaf', a, b };
    });
  };
  const cells = new Map<Term, Cell>();
  return fold(
    term,
    cells,
    (part) => (part.kind === 'apply' ? [part.fn, part.arg] : []),
    (part): Cell => {
      if (part.kind === 'apply') return { kind: 'apply', a: cells.get(part.fn), b: cells.get(part.arg) };
      return part.kind === 'tree' ? loadTree(part.tree) : { kind: 'leaf' };
    },
  );
}

/** Reduces a term to its normal form, by need. */
export function normalize(term: Term, limits: Limits, onProgress?: (steps: number) => void): Outcome {
  const deadline = limits.timeoutSeconds > 0 ? Date.now() + limits.timeoutSeconds * 1000 : Infinity;
  const maxCells = (limits.maxMemoryMiB * 2 ** 20) / BYTES_PER_CELL;
  const app = (a?: Cell, b?: Cell): Cell => ({ kind: 'apply', a, b });
  const pending = (cell: Cell) => cell.kind === 'apply' || cell.kind === 'alias';
  const root = load(term);
  const stack = [root];
  const left: number[] = [];
  const right: number[] = [];
  const nodes = new Map<string, number>();
  let steps = 0;
  while (stack.length > 0) {
    if (stack.length + left.length > maxCells) return { kind: 'limit', limit: 'maxMemoryMiB', steps };
    const cell = stack.at(-1)!;
    const { a: fn, b: z } = cell;
    if (!pending(cell)) {
      const child = [fn, z].find((part) => part && part.node === undefined);
      if (child) {
        stack.push(child);
        continue;
      }
      const [l, r] = [fn?.node ?? NONE, z?.node ?? NONE];
      if (!nodes.has(`${l} ${r}`)) {
        nodes.set(`${l} ${r}`, left.push(l) - 1);
        right.push(r);
      }
      stack.pop()!.node = nodes.get(`${l} ${r}`);
      continue;
    }
    const needs = [fn, cell.kind === 'apply' && fn!.kind === 'fork' ? fn!.a : undefined];
    if (needs[1]?.kind === 'fork') needs.push(z);
    const needed = needs.find((part) => part && pending(part));
    if (needed) {
      stack.push(needed);
      continue;
    }
    const become = (kind: Cell['kind'], a?: Cell, b?: Cell) => Object.assign(cell, { kind, a, b });
    const { kind, a: test, b: y } = fn!;
    if (cell.kind === 'alias') become(kind, test, y);
    else if (kind === 'leaf') become('stem', z);
    else if (kind === 'stem') become('fork', test, z);
    else {
      if (steps >= limits.maxSteps) return { kind: 'limit', limit: 'maxSteps', steps };
      if (++steps % STEPS_PER_CHECK === 0) {
        if (Date.now() > deadline) return { kind: 'limit', limit: 'timeoutSeconds', steps };
        onProgress?.(steps);
      }
      if (test!.kind === 'leaf') become('alias', y);
      else if (test!.kind === 'stem') become('apply', app(test!.a, z), app(y, z));
      else if (z!.kind === 'leaf') become('alias', test!.a);
      else if (z!.kind === 'stem') become('apply', test!.b, z!.a);
      else become('apply', app(y, z!.a), z!.b);
    }
    const parent = stack.at(-2);
    if (!pending(cell) && parent && pending(parent)) stack.pop();
  }
  const dag = { left: Int32Array.from(left), right: Int32Array.from(right) };
  return { kind: 'value', tree: { dag, root: root.node! }, steps };
}
