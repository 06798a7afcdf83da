/** What is known of a program's trees. The stages that learn something record it here; asking changes nothing. */
import type { Budget } from '../1-evaluate/budget';
import { judge, mayBeCode } from './code-or-data';
import type { Variant } from './variants';
import { Lookups, type Lookup } from './lookups';
import type { SupportName } from './support';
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
/** A closed combinator of this size may be applied to itself without tying a knot, as `B B` is. */
const LARGEST_GLUE = 60;

/** What a function does with one of its parameters. */
export interface Usage {
  /** How many arguments it gives it. */
  readonly applied: number;
  readonly isInspected: boolean;
}

export class Catalogue {
  readonly exprs = new Exprs(true);
  readonly combinators: Combinators;
  readonly partials: PartialApplications;
  readonly lookups: Lookups;
  /** The trees that come with a name: exports, and the functions of libraries. */
  readonly named: ReadonlySet<number>;
  /** Whether the program names several recursive functions. */
  isLibrary = false;
  /** Functions that several places use, and that get a name although they are not exported. */
  helpers: ReadonlySet<number> = new Set();
  /** The triages that only lookup tables have. */
  tableParts: ReadonlySet<number> = new Set();
  /** The definitions that stand for those, and the templates that they call. */
  tableDefinitions: ReadonlyMap<number, Expr> = new Map();
  /** The parts of tables that are written where they are used. */
  inlinedParts: ReadonlyMap<number, Expr> = new Map();
  /** The variants that a first pass has met. */
  variants: readonly Variant[] = [];
  /** The constructors of variants that have been made up. */
  readonly constructors = new Map<number, { readonly name: string; readonly body: Expr }>();
  /** For each function that has been read, by parameter. */
  readonly usages = new Map<number, readonly Usage[]>();
  /** The export that a self-application amounts to. */
  readonly knotNames = new Map<number, number>();
  readonly knotsByExport = new Map<number, number>();
  /** The fewest arguments that each self-application has been seen with. */
  readonly knotArities = new Map<number, number>();
  /** The functions that have been seen to be handed themselves. */
  readonly selfApplied = new Set<number>();
  /** 0, 1, or 2 for more. */
  private readonly parents: number[] = [];

  constructor(
    readonly terms: Terms,
    readonly budget: Budget,
    named: readonly number[],
    /** Without these, a lookup table is written as the cases that it is. */
    readonly support?: Readonly<Record<SupportName, number>>,
  ) {
    this.combinators = new Combinators(terms, budget);
    this.partials = new PartialApplications(terms, budget);
    this.lookups = new Lookups(terms, budget);
    this.named = new Set(named);
  }

  /** Notes the sharing in a tree. */
  countParents(root: number): void {
    const { terms, parents } = this;
    if (parents[root]) return;
    while (parents.length < terms.size) parents.push(0);
    const pending = [root];
    parents[root] = 1;
    for (let node; (node = pending.pop()) !== undefined;) {
      for (const child of terms.childrenOf(node)) {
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
    if (!this.named.has(term)) return false;
    if (mayBeCode(judge(terms, term))) return terms.sizes[term]! >= SMALLEST_NAMED_FUNCTION;
    return terms.is(term, IS.number) ? terms.words[term]! > 2 : terms.sizes[term]! >= SMALLEST_NAMED_DATA;
  }

  /** The table that a tree is, where it can be written as one. */
  lookupOf(tree: number): Lookup | undefined {
    return this.support && !this.tableParts.has(tree) ? this.lookups.of(tree) : undefined;
  }

  /** Every fixed-point combinator comes down to a function that is handed itself, at most thinly wrapped. */
  isKnot(fn: number, arg: number): boolean {
    const { terms } = this;
    const wrapped =
      terms.kind(arg) === 'stem' ? terms.left(arg) : terms.rule(arg) === 'discard' ? terms.right(arg) : arg;
    if (fn !== arg && fn !== wrapped) return false;
    return !terms.is(fn, IS.tree) || terms.sizes[fn]! >= LARGEST_GLUE || this.combinators.roleOf(fn) === 'function';
  }

  /**
   * Whether a term is to be read as the combinator that it is, although it also builds data: `\f g x. f (g x)` is the
   * tree of `\f. △ (△ (△ false f))`. Nothing in the tree can tell, so the company that it keeps has to.
   */
  isMeantAsCombinator(tree: number): boolean {
    return this.isLibrary && this.combinators.isPure(tree);
  }

  /** The same for `△ (△ (△ △ f))`, which is `\g x. f (g x)`. */
  isMeantAsComposer(term: number): boolean {
    const { terms } = this;
    if (!this.isLibrary || terms.kind(term) !== 'stem' || terms.kind(terms.left(term)) !== 'stem') return false;
    const held = terms.left(terms.left(term));
    return terms.rule(held) === 'discard' && mayBeCode(judge(terms, terms.right(held)));
  }

  /** Records a self-application that has been met, with so many arguments. */
  noteKnot(knot: number, argumentCount: number): void {
    if (argumentCount > 0) this.knotArities.set(knot, Math.min(argumentCount, this.knotArities.get(knot) ?? Infinity));
    this.selfApplied.add(this.terms.left(knot)).add(this.terms.right(knot));
  }

  /** Whether applying this tree reads best as a call of its name. */
  isCalled(term: number): boolean {
    if (!this.isNamed(term)) return false;
    const role = this.combinators.roleOf(term);
    return role === 'function' || role === 'selector';
  }
}
