import { NONE } from './dag';
import { DagBuilder } from './dag-builder';
import { apply, LEAF, treeTerm, type Term } from './term';

/** A term without variables. A number is a finished value: a node of the builder that made it. */
export type Closed = number | Term;

/** Builds terms, and keeps whatever is already a value as nodes instead of objects. */
export class TermBuilder extends DagBuilder {
  /** Giving a leaf or a stem another child is no reduction, so that is done here. */
  apply(fn: Closed, arg: Closed): Closed {
    if (typeof fn === 'number' && typeof arg === 'number' && this.dag.right[fn] === NONE) {
      return fn === DagBuilder.LEAF ? this.stem(arg) : this.node(this.dag.left[fn]!, arg);
    }
    return apply(this.toTerm(fn), this.toTerm(arg));
  }

  toTerm(closed: Closed): Term {
    if (typeof closed !== 'number') return closed;
    return closed === DagBuilder.LEAF ? LEAF : treeTerm({ dag: this.dag, root: closed });
  }
}
