/** Decompiles one tree to one expression, for a hover or a result. It makes no helpers and checks nothing. */
import type { Tree } from '../calculus/dag';
import type { Library, NamedNode } from '../calculus/library';
import { namesByNode } from '../calculus/preferred-name';
import { fit } from '../calculus/values/expression-writer';
import { preview } from '../calculus/values/readings';
import { Budget } from './1-evaluate/budget';
import { Catalogue } from './2-classify/catalogue';
import { Copies } from './1-evaluate/copies';
import { callOf, type Expr } from './3-lift/expr';
import { argumentsOf, Types, sortOf, type Type } from './5-name/types';
import { layOut } from './6-print/layout';
import { freshName, writeName } from './5-name/variable-names';
import { liftVerbatim } from './3-lift/verbatim';
import { Lifter } from './3-lift/lifter';
import { placeLets } from './5-name/lets';
import { judge, mayBeCode } from './2-classify/code-or-data';
import { liftAll } from './4-extract/call-graph';
import { learnExports } from './4-extract/extract';
import { toSyntax, type Syntax } from './6-print/syntax';
import { Terms } from './1-evaluate/terms';

/** A tree with more distinct nodes is not decompiled. */
export const MAX_EXPRESSION_NODES = 20_000;
/** Exports are recognised until they have this many nodes in all. */
const MAX_RECOGNISED_NODES = 100_000;
const LEARNING_STEPS = 400_000;
const LIFTING_STEPS = 60_000;
/** With more terms than this, all that was learnt is dropped. */
const MOST_TERMS = 1_000_000;

export interface DecompiledExpression {
  readonly kind: 'function' | 'data';
  readonly parameters: string[];
  /** One line, unless a width was given. It ends in … when it is cut. */
  readonly text: string;
  readonly cut: boolean;
  /** The export that is this very tree. */
  readonly name?: string;
}

interface Options {
  readonly maxLength: number;
  readonly width?: number;
}

/** Reads single trees, of any dag, in the words of a bundle's exports. Keep one, since it learns as it goes. */
export class ExpressionDecompiler {
  private session: Session | undefined;

  constructor(private readonly library: Pick<Library, 'dag' | 'exports'>) {}

  /** Undefined when part of the tree is unknown, or it is too large. */
  read(tree: Tree, options: Options): DecompiledExpression | undefined {
    if (!this.session || this.session.terms.size > MOST_TERMS) this.session = new Session(this.library);
    return this.session.read(tree, options);
  }
}

class Session {
  readonly terms = new Terms();
  private readonly budget = new Budget(LEARNING_STEPS);
  private readonly catalogue: Catalogue;
  private readonly copies = new Copies();
  private readonly names: Map<number, string>;
  private readonly allNames = new Set<string>();
  private readonly types = new Map<number, Type>();

  constructor(private readonly library: Pick<Library, 'dag' | 'exports'>) {
    const { terms, copies } = this;
    const recognised: NamedNode[] = [];
    let room = MAX_RECOGNISED_NODES;
    for (const { name, node } of library.exports) {
      if (room <= 0) break;
      const before = copies.size;
      const tree = terms.adopt({ dag: library.dag, root: node }, MAX_EXPRESSION_NODES, copies);
      room -= tree === undefined ? MAX_EXPRESSION_NODES / 4 : 1 + copies.size - before;
      if (tree === undefined || this.allNames.has(name)) continue;
      this.allNames.add(name);
      recognised.push({ name, node: tree });
    }
    this.names = namesByNode(recognised);
    this.catalogue = new Catalogue(terms, this.budget, [...this.names.keys()]);
    learnExports(this.catalogue);
  }

  read(tree: Tree, { maxLength, width = Infinity }: Options): DecompiledExpression | undefined {
    const { terms, budget, catalogue } = this;
    const term = terms.adopt(tree, MAX_EXPRESSION_NODES, tree.dag === this.library.dag ? this.copies : undefined);
    if (term === undefined) return undefined;
    const name = this.names.get(term);
    const verdict = judge(terms, term);
    let isFunction = mayBeCode(verdict);
    const previewed = (): DecompiledExpression => {
      const text = preview(tree, maxLength);
      return { kind: isFunction ? 'function' : 'data', parameters: [], text, cut: text.endsWith('…'), name };
    };
    if (verdict === 'data' && terms.words[term]! > maxLength) return previewed();
    catalogue.countParents(term);
    budget.refill(LIFTING_STEPS);
    this.learnAbout(term);
    budget.refill(LIFTING_STEPS);
    const lifter = new Lifter(catalogue);
    const body = this.bodyOf(lifter, term);
    if (!body) return previewed();
    if (body.kind === 'list' || ['leaf', 'literal'].includes(callOf(body).fn.kind)) isFunction = verdict === 'code';
    const types = new Types(body, term, this.types);
    const syntax = toSyntax(body, types, {
      nameOf: (global) => writeName(this.names.get(global.term)!),
      has: (word) => this.allNames.has(word),
    });
    const parameters = isFunction ? parameterNames(syntax, types.whole) : [];
    return { kind: isFunction ? 'function' : 'data', parameters, ...fit(layOut(syntax, '', width), maxLength), name };
  }

  /** How the exports that it mentions use their parameters, and what types those are. */
  private learnAbout(term: number): void {
    const lifter = new Lifter(this.catalogue);
    const { bodies } = liftAll(lifter, [term], (other) => this.types.has(other));
    for (const other of [...bodies.keys()].filter((found) => this.names.has(found)).sort((a, b) => a - b)) {
      const body = this.bodyOf(lifter, other);
      if (body) this.types.set(other, new Types(body, other, this.types).whole);
    }
  }

  /** All that is no export is bound locally. */
  private bodyOf(lifter: Lifter, term: number): Expr | undefined {
    const { budget, catalogue, names } = this;
    return budget.attempt(LIFTING_STEPS, () =>
      placeLets(lifter.definition(term), {
        budget,
        self: names.has(term) ? term : undefined,
        knotBody: (knot) => lifter.knotBody(knot),
        localBody: (reference) => {
          if (reference.kind === 'knot') return lifter.knotBody(reference.term);
          if (names.has(reference.term)) return undefined;
          budget.spend(20);
          return reference.exact ? liftVerbatim(catalogue, reference.term) : lifter.definition(reference.term);
        },
      }),
    );
  }
}

/** Those that are written, and then names for those that `foldr add 0` and the like still wait for. */
function parameterNames(syntax: Syntax, kind: Type): string[] {
  const names = syntax.kind === 'lambda' ? [...syntax.parameters] : [];
  for (const argument of argumentsOf(kind).slice(names.length)) {
    names.push(freshName(sortOf(argument), (name) => names.includes(name)));
  }
  return names.length > 0 ? names : ['x'];
}
