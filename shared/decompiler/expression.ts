import type { Tree } from '../calculus/dag';
import type { Library } from '../calculus/library';
import { fit } from '../calculus/values/expression-writer';
import { preview } from '../calculus/values/readings';
import { Budget } from './1-evaluate/budget';
import { Catalogue } from './2-classify/catalogue';
import { Copies } from './1-evaluate/copies';
import type { Expr } from './3-lift/expr';
import { argumentsOf, Kinds, sortOf, type Kind } from './5-name/types';
import { layOut } from './6-print/layout';
import { freshName, writeName } from './5-name/variable-names';
import { readPlain } from './3-lift/verbatim';
import { Reader } from './3-lift/lifter';
import { placeNames } from './5-name/lets';
import { holdsCode, looksLikeCode } from './2-classify/code-or-data';
import { readAll } from './4-extract/call-graph';
import { learnExports } from './4-extract/extract';
import { toSyntax, type Syntax } from './6-print/syntax';
import { Terms } from './1-evaluate/terms';

/** A tree with more distinct nodes has no short reading. */
export const MAX_SHORT_READING_NODES = 20_000;
/** Exports are recognised until they have this many nodes in all. */
const MAX_RECOGNISED_NODES = 100_000;
const LEARNING_STEPS = 400_000;
const READING_STEPS = 60_000;
/** With more terms than this, all that was learnt is dropped. */
const MOST_TERMS = 1_000_000;

export interface ShortReading {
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
export class ShortReader {
  private session: Session | undefined;

  constructor(private readonly library: Pick<Library, 'dag' | 'exports'>) {}

  /** Undefined when part of the tree is unknown, or it is too large. */
  read(tree: Tree, options: Options): ShortReading | undefined {
    if (!this.session || this.session.terms.size > MOST_TERMS) this.session = new Session(this.library);
    return this.session.read(tree, options);
  }
}

class Session {
  readonly terms = new Terms();
  private readonly budget = new Budget(LEARNING_STEPS);
  private readonly catalogue: Catalogue;
  private readonly copies = new Copies();
  private readonly names = new Map<number, string>();
  private readonly allNames = new Set<string>();
  private readonly kinds = new Map<number, Kind>();

  constructor(private readonly library: Pick<Library, 'dag' | 'exports'>) {
    const { terms, names, copies } = this;
    let room = MAX_RECOGNISED_NODES;
    for (const { name, node } of library.exports) {
      if (room <= 0) break;
      const before = copies.size;
      const tree = terms.adopt({ dag: library.dag, root: node }, MAX_SHORT_READING_NODES, copies);
      room -= tree === undefined ? MAX_SHORT_READING_NODES / 4 : 1 + copies.size - before;
      if (tree === undefined || this.allNames.has(name)) continue;
      this.allNames.add(name);
      if (name.length < (names.get(tree)?.length ?? Infinity)) names.set(tree, name);
    }
    this.catalogue = new Catalogue(terms, this.budget, [...names.keys()]);
    learnExports(this.catalogue);
  }

  read(tree: Tree, { maxLength, width = Infinity }: Options): ShortReading | undefined {
    const { terms, budget, catalogue } = this;
    const term = terms.adopt(tree, MAX_SHORT_READING_NODES, tree.dag === this.library.dag ? this.copies : undefined);
    if (term === undefined) return undefined;
    const name = this.names.get(term);
    const isFunction = looksLikeCode(terms, term);
    const previewed = (): ShortReading => {
      const text = preview(tree, maxLength);
      return { kind: isFunction ? 'function' : 'data', parameters: [], text, cut: text.endsWith('…'), name };
    };
    if (!isFunction && terms.words[term]! > maxLength && !holdsCode(terms, term)) return previewed();
    catalogue.countParents(term);
    budget.refill(READING_STEPS);
    this.learnAbout(term);
    budget.refill(READING_STEPS);
    const reader = new Reader(catalogue);
    const body = this.bodyOf(reader, term);
    if (!body) return previewed();
    const kinds = new Kinds(body, term, this.kinds);
    const syntax = toSyntax(body, kinds, {
      nameOf: (global) => writeName(this.names.get(global.term)!),
      has: (word) => this.allNames.has(word),
    });
    const parameters = isFunction ? parameterNames(syntax, kinds.whole) : [];
    return { kind: isFunction ? 'function' : 'data', parameters, ...fit(layOut(syntax, '', width), maxLength), name };
  }

  /** How the exports that it mentions use their parameters, and what kinds those are. */
  private learnAbout(term: number): void {
    const reader = new Reader(this.catalogue);
    const { bodies } = readAll(reader, [term], (other) => this.kinds.has(other));
    for (const other of [...bodies.keys()].filter((found) => this.names.has(found)).sort((a, b) => a - b)) {
      const body = this.bodyOf(reader, other);
      if (body) this.kinds.set(other, new Kinds(body, other, this.kinds).whole);
    }
  }

  /** All that is no export is bound locally. */
  private bodyOf(reader: Reader, term: number): Expr | undefined {
    const { budget, catalogue, names } = this;
    return budget.attempt(READING_STEPS, () =>
      placeNames(reader.definition(term), {
        budget,
        self: names.has(term) ? term : undefined,
        knotBody: (knot) => reader.knotBody(knot),
        localBody: (reference) => {
          if (reference.kind === 'knot') return reader.knotBody(reference.term);
          if (names.has(reference.term)) return undefined;
          budget.spend(20);
          return reference.exact
            ? readPlain(catalogue, reader.exprs, reference.term)
            : reader.definition(reference.term);
        },
      }),
    );
  }
}

/** Those that are written, and then names for those that `foldr add 0` and the like still wait for. */
function parameterNames(syntax: Syntax, kind: Kind): string[] {
  const names = syntax.kind === 'lambda' ? [...syntax.parameters] : [];
  for (const argument of argumentsOf(kind).slice(names.length)) {
    names.push(freshName(sortOf(argument), (name) => names.includes(name)));
  }
  return names.length > 0 ? names : ['x'];
}
