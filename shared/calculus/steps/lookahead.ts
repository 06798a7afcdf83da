import { DagBuilder } from '../dag-builder';
import { Reduction, resolve, type Cell, type Part } from './reduction';

/** A step meets about this many cells for the first time. */
const CELLS_PER_STEP = 4;

/** The value that a part will have, if it gets there in `maxSteps`. The reduction that it belongs to is left as it is. */
export function lookAhead(builder: DagBuilder, part: Part, maxSteps: number): number | undefined {
  const copies = new Copies(CELLS_PER_STEP * maxSteps);
  const reduction = new Reduction(builder, copies.of(part));
  for (let steps = 0; steps <= maxSteps; steps++) {
    const next = reduction.next();
    if (copies.isSpoiled) return undefined;
    if (!next) return resolve(reduction.root) as number;
    next.reduce();
  }
  return undefined;
}

/** Cells are copied only as they are reached, since most of what a part refers to is discarded unseen. */
class Copies {
  /** A cell past the limit was replaced by a leaf, so nothing that follows means anything. */
  isSpoiled = false;
  private readonly made = new Map<Cell, Copy>();

  constructor(private readonly limit: number) {}

  of(part: Part): Part {
    const original = resolve(part);
    if (typeof original === 'number') return original;
    let copy = this.made.get(original);
    if (!copy) {
      this.isSpoiled ||= this.made.size === this.limit;
      if (this.isSpoiled) return DagBuilder.LEAF;
      this.made.set(original, (copy = new Copy(original, this)));
    }
    return copy;
  }
}

class Copy implements Cell {
  arity?: 1 | 2;
  became?: Part;

  constructor(
    private readonly original: Cell,
    private readonly copies: Copies,
  ) {}

  get fn(): Part {
    return this.copies.of(this.original.fn);
  }

  get arg(): Part {
    return this.copies.of(this.original.arg);
  }
}
