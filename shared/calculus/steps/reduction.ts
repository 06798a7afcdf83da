import { NONE } from '../dag';
import { DagBuilder } from '../dag-builder';

/** An application. Once it is reduced, or all in it is a value, it only points to what it became. */
export interface Cell {
  readonly fn: Part;
  readonly arg: Part;
  /** Set once it is known to be the leaf applied to this many arguments. */
  arity?: 1 | 2;
  became?: Part;
}

/** A number is a finished value: a node of the reduction's own dag. */
export type Part = number | Cell;
export type Turn = 'fn' | 'arg';

export interface Rule {
  readonly name: string;
  readonly law: string;
}

/** A part that is being worked on, and the way to it from the one before. */
export interface Focus {
  part: Part;
  readonly route: readonly Turn[];
  /** Whether its full normal form is wanted, or only its shape. */
  readonly deep: boolean;
}

const RULES = {
  discard: { name: 'discard', law: '△ △ y z = y' },
  distribute: { name: 'distribute', law: '△ (△ x) y z = x z (y z)' },
  leaf: { name: 'triage on a leaf', law: '△ (△ w x) y △ = w' },
  stem: { name: 'triage on a stem', law: '△ (△ w x) y (△ u) = x u' },
  fork: { name: 'triage on a fork', law: '△ (△ w x) y (△ u v) = y u v' },
} satisfies Record<string, Rule>;

export type Variable = 'w' | 'x' | 'y' | 'z' | 'u' | 'v';
/** The way from a redex to what each variable of its rule stands for. */
export type Places = Partial<Record<Variable, readonly Turn[]>>;

const [X, Y] = [
  ['fn', 'fn', 'arg', 'arg'],
  ['fn', 'arg'],
] as const;
const TRIAGE: Places = { w: ['fn', 'fn', 'arg', 'fn', 'arg'], x: X, y: Y };
export const PLACES = new Map<Rule | undefined, Places>([
  [RULES.discard, { y: Y, z: ['arg'] }],
  [RULES.distribute, { x: X, y: Y, z: ['arg'] }],
  [RULES.leaf, TRIAGE],
  [RULES.stem, { ...TRIAGE, u: ['arg', 'arg'] }],
  [RULES.fork, { ...TRIAGE, u: ['arg', 'fn', 'arg'], v: ['arg', 'arg'] }],
]);

/** The function and the argument that a part is the application of. It must not be the leaf. */
export function halvesOf(builder: DagBuilder, part: Part): [Part, Part] {
  if (typeof part !== 'number') return [resolve(part.fn), resolve(part.arg)];
  const [left, right] = [builder.dag.left[part]!, builder.dag.right[part]!];
  return right === NONE ? [DagBuilder.LEAF, left] : [builder.stem(left), right];
}

export function resolve(part: Part): Part {
  let last = part;
  while (typeof last !== 'number' && last.became !== undefined) last = last.became;
  // Shortens the chain, which a loop lengthens at every step.
  while (part !== last) {
    const cell = part as Cell;
    part = cell.became!;
    cell.became = last;
  }
  return last;
}

export function application(builder: DagBuilder, fn: Part, arg: Part): Part {
  const [head, operand] = [resolve(fn), resolve(arg)];
  if (typeof head !== 'number' || typeof operand !== 'number' || builder.dag.right[head] !== NONE) {
    return { fn: head, arg: operand };
  }
  return head === DagBuilder.LEAF ? builder.stem(operand) : builder.node(builder.dag.left[head]!, operand);
}

/** Normal-order reduction with sharing, which pauses before each step. */
export class Reduction {
  /** From the whole term down to the next redex. */
  readonly path: Focus[];

  constructor(
    private readonly builder: DagBuilder,
    readonly root: Part,
  ) {
    this.path = [{ part: root, route: [], deep: true }];
  }

  /** Moves to the next redex and gives its rule and its reduct. Undefined at the normal form. */
  next(): { rule: Rule; reduce: () => void } | undefined {
    for (let focus = this.path.at(-1); focus; focus = this.path.at(-1)) {
      const cell = (focus.part = resolve(focus.part));
      if (typeof cell === 'number') this.path.pop();
      else if (cell.arity) this.descend(cell, focus.deep);
      else {
        const found = this.examine(cell);
        if (found) return { rule: found.rule, reduce: () => (cell.became = found.reduct) };
      }
    }
    return undefined;
  }

  /** For a cell whose shape is known: goes on to a child that is not finished, or leaves the cell. */
  private descend(cell: Cell, deep: boolean): void {
    const [left, right = NONE] = this.childrenOf(cell)!;
    if (typeof left === 'number' && typeof right === 'number') cell.became = this.builder.node(left, right);
    else if (!deep) this.path.pop();
    else if (typeof left === 'number') this.path.push({ part: right, route: ['arg'], deep });
    else this.path.push({ part: left!, route: cell.arity === 2 ? ['fn', 'arg'] : ['arg'], deep });
  }

  /** Gives the rule that applies to a cell, or else makes progress towards knowing it. */
  private examine(cell: Cell): { rule: Rule; reduct: Part } | undefined {
    const fn = this.demand(cell.fn, ['fn']);
    if (!fn) return undefined;
    const [test, y] = fn;
    if (test === undefined || y === undefined) {
      cell.arity = test === undefined ? 1 : 2;
      return undefined;
    }
    const tested = this.demand(test, ['fn', 'fn', 'arg']);
    if (!tested) return undefined;
    const apply = (f: Part, x: Part) => application(this.builder, f, x);
    const [w, x] = tested;
    const z = cell.arg;
    if (w === undefined) return { rule: RULES.discard, reduct: y };
    if (x === undefined) return { rule: RULES.distribute, reduct: apply(apply(w, z), apply(y, z)) };
    const operand = this.demand(z, ['arg']);
    if (!operand) return undefined;
    const [u, v] = operand;
    if (u === undefined) return { rule: RULES.leaf, reduct: w };
    return v === undefined
      ? { rule: RULES.stem, reduct: apply(x, u) }
      : { rule: RULES.fork, reduct: apply(apply(y, u), v) };
  }

  /** A part's children. When its shape is not known yet, it becomes the focus instead. */
  private demand(part: Part, route: readonly Turn[]): Part[] | undefined {
    const children = this.childrenOf(resolve(part));
    if (!children) this.path.push({ part, route, deep: false });
    return children;
  }

  private childrenOf(part: Part): Part[] | undefined {
    const { left, right } = this.builder.dag;
    if (typeof part === 'number') return [left[part]!, right[part]!].filter((child) => child !== NONE);
    if (!part.arity) return undefined;
    if (part.arity === 1) return [resolve(part.arg)];
    const stem = resolve(part.fn);
    return [typeof stem === 'number' ? left[stem]! : resolve(stem.arg), resolve(part.arg)];
  }
}
