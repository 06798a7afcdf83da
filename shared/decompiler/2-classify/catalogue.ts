import { NONE } from '../../calculus/dag';
import type { Budget } from '../1-evaluate/budget';
import { looksLikeCode } from './code-or-data';
import { Exprs, type Expr } from '../3-lift/expr';
import { PartialApplications } from './partial-applications';
import { Combinators } from './combinators';
import { IS, type Terms } from '../1-evaluate/terms';

/** A shared part that takes fewer words is written out each time. */
const SHARED_WORDS = 12;
/** Short lists often end alike, and are still best written whole. */
const SHARED_TAIL_WORDS = 48;
/** An export with fewer nodes turns up by chance, so its name would mislead. */
const SMALLEST_NAMED_FUNCTION = 5;
const SMALLEST_NAMED_DATA = 60;

/** What a function does with one of its parameters. */
export interface Usage {
  /** How many arguments it gives it. */
  readonly applied: number;
  readonly isInspected: boolean;
}

/** What is known of a bundle's trees before and between readings. */
export class Catalogue {
  readonly exprs = new Exprs(true);
  readonly combinators: Combinators;
  readonly partials: PartialApplications;
  readonly exported: ReadonlySet<number>;
  /** Functions that several places use, and that get a name although they are not exported. */
  helpers: ReadonlySet<number> = new Set();
  /** The triages that only lookup tables have. */
  tableParts: ReadonlySet<number> = new Set();
  /** The definitions that stand for those, and the templates that they call. */
  tableDefinitions: ReadonlyMap<number, Expr> = new Map();
  /** For each function that has been read, by parameter. */
  readonly usages = new Map<number, readonly Usage[]>();
  /** The export that a self-application amounts to. */
  readonly knotNames = new Map<number, number>();
  readonly knotsByExport = new Map<number, number>();
  /** The functions that have been seen to be handed themselves. */
  readonly selfApplied = new Set<number>();
  /** 0, 1, or 2 for more. */
  private readonly parents: number[] = [];

  constructor(
    readonly terms: Terms,
    readonly budget: Budget,
    exported: readonly number[],
  ) {
    this.combinators = new Combinators(terms, budget);
    this.partials = new PartialApplications(terms, budget);
    this.exported = new Set(exported);
  }

  /** Notes the sharing in a tree. */
  countParents(root: number): void {
    const { terms, parents } = this;
    if (parents[root]) return;
    while (parents.length < terms.size) parents.push(0);
    const pending = [root];
    parents[root] = 1;
    for (let node; (node = pending.pop()) !== undefined;) {
      for (const child of [terms.left(node), terms.right(node)]) {
        if (child === NONE) continue;
        if (parents[child] === 0) pending.push(child);
        parents[child] = Math.min(parents[child]! + 1, 2);
      }
    }
  }

  isShared(term: number): boolean {
    return this.parents[term] === 2 && this.terms.words[term]! >= SHARED_WORDS;
  }

  /** Whether a list is to be written only up to this tail of it. */
  endsList(tail: number): boolean {
    return this.isNamed(tail) || (this.isShared(tail) && this.terms.words[tail]! >= SHARED_TAIL_WORDS);
  }

  /** Whether an export's or helper's name stands for this tree. */
  isNamed(term: number): boolean {
    const { terms } = this;
    if (this.helpers.has(term)) return true;
    if (!this.exported.has(term)) return false;
    if (looksLikeCode(terms, term)) return terms.sizes[term]! >= SMALLEST_NAMED_FUNCTION;
    return terms.is(term, IS.number) ? terms.words[term]! > 2 : terms.sizes[term]! >= SMALLEST_NAMED_DATA;
  }

  /** Whether applying this tree reads best as a call of its name. */
  isCalled(term: number): boolean {
    if (!this.isNamed(term)) return false;
    const role = this.combinators.roleOf(term);
    return role === 'function' || role === 'selector';
  }
}
