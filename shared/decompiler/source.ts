/** Decompiles a whole program: runs the stages over its exports, and puts the definitions together as a .tree text. */
import { grouped } from '../bytes/quantity';
import { closureOf, COMPLETE } from '../calculus/closure';
import { NONE, type Dag } from '../calculus/dag';
import type { Library } from '../calculus/library';
import { Budget } from './1-evaluate/budget';
import { Terms } from './1-evaluate/terms';
import { Catalogue } from './2-classify/catalogue';
import { knownTrees, type LibraryFunction } from './2-classify/known-trees';
import { findTableParts, isGenerated } from './2-classify/tables';
import { extractHelpers, learnExports } from './4-extract/extract';
import { DefinitionNames, exportableNames } from './5-name/definition-names';
import { sourceText, type LineRange, type SourceDefinition } from './6-print/source-text';
import { Writer, type Written } from './writer';

/** For finding the helpers of a bundle, and as many again for writing its definitions. */
const MAX_SOURCE_STEPS = 6_000_000;
export const MAX_SOURCE_NODES = 2_000_000;
export const DEFAULT_WIDTH = 100;

export class TooLargeToDecompile extends Error {}

type Program = Pick<Library, 'dag' | 'exports'>;

interface DecompileOptions {
  /** Places among the program's exports, the default first. What these need of the others gets a private name. */
  readonly shown: readonly number[];
  /** False where it does not matter which export comes first. */
  readonly hasDefault?: boolean;
  /** Makes every definition exact, at the price of showing most verbatim. */
  readonly exact?: boolean;
  readonly width?: number;
  /** Functions whose names to use wherever the program has their trees. */
  readonly libraries?: readonly LibraryFunction[];
}

export interface Decompiled {
  readonly text: string;
  /** The lines of each long stretch of generated definitions, from the comment that heads it. */
  readonly tables: LineRange[];
  /** In the order of the text. Lines count from 0. */
  readonly definitions: (SourceDefinition & { readonly line: number })[];
}

export interface ProgramString {
  readonly text: string;
  readonly usedBy: readonly string[];
}

export interface Helper extends Pick<SourceDefinition, 'name' | 'place' | 'parameters' | 'takesItself'> {
  readonly node: number;
}

/** The .tree source of a program's exports, in an order that packs. Incomplete trees are left out. */
export function decompile(program: Program, options: DecompileOptions): Decompiled {
  const { definitions, inlined } = definitionsOf(program, options);
  const width = options.width ?? DEFAULT_WIDTH;
  const { text, lines, tables } = sourceText(definitions, {
    exports: program.exports,
    shown: options.shown,
    inlined,
    width,
  });
  return { text, tables, definitions: definitions.map((definition, i) => ({ ...definition, line: lines[i]! })) };
}

/**
 * The functions that the source names, exported or not. It skips the check, since it shows no text. Past `deadline`, a
 * time as `Date.now()` gives it, this throws `TooLargeToDecompile`.
 */
export function helpersOf(program: Program, shown = [...program.exports.keys()], deadline = Infinity): Helper[] {
  const { definitions } = definitionsOf(
    program,
    { shown, hasDefault: false, width: Infinity },
    { isChecked: false, deadline },
  );
  return definitions.flatMap(({ name, place, node, parameters, takesItself }) =>
    node !== undefined && parameters.length > 0 ? { name, place, node, parameters, takesItself } : [],
  );
}

/** Each string of more than one character, in the order of the text, with the definitions that have it. */
export function stringsOf(definitions: readonly SourceDefinition[]): ProgramString[] {
  const users = new Map<string, string[]>();
  for (const { name, strings } of definitions)
    for (const text of strings)
      if (Array.from(text).length > 1 && !users.get(text)?.push(name)) users.set(text, [name]);
  return [...users].map(([text, usedBy]) => ({ text, usedBy }));
}

function definitionsOf(
  { dag, exports }: Program,
  options: DecompileOptions,
  { isChecked = true, deadline = Infinity } = {},
): { definitions: SourceDefinition[]; inlined: LibraryFunction[] } {
  const states = closureOf(
    dag,
    exports.map(({ node }) => node),
  );
  const spelled = exportableNames(exports.map(({ name }) => name));
  const complete = exports.flatMap(({ node }, place) =>
    states[node] === COMPLETE ? { node, name: spelled[place]! } : [],
  );
  const terms = new Terms();
  const roots = terms.addTrees(complete.map(({ node }) => ({ dag, root: node })));
  if (terms.size > MAX_SOURCE_NODES) {
    throw new TooLargeToDecompile(
      `Its exports have more than ${grouped(MAX_SOURCE_NODES)} distinct nodes, which is too many to show as source.`,
    );
  }
  const nodes = nodesOfTerms(
    terms,
    dag,
    complete.map(({ node }, i) => [roots[i]!, node]),
  );
  const trees = new Map(complete.map(({ name }, i) => [name, roots[i]!]));
  const places = new Map(
    options.shown.flatMap((place) => (trees.has(spelled[place]!) ? [[spelled[place]!, place] as const] : [])),
  );

  const { exact = false, width = DEFAULT_WIDTH } = options;
  const { known, support, contained } = knownTrees(terms, options.libraries ?? []);
  const budget = new Budget(MAX_SOURCE_STEPS, () => {
    if (deadline < Infinity && Date.now() > deadline) throw new TooLargeToDecompile('Decompiling it takes too long.');
  });
  const catalogue = new Catalogue(terms, budget, [...roots, ...known.keys()], exact ? undefined : support);
  for (const root of roots) catalogue.countParents(root);
  catalogue.tableParts = findTableParts(catalogue, new Set(roots));
  learnExports(catalogue);
  budget.refill(MAX_SOURCE_STEPS);
  const lifter = extractHelpers(
    catalogue,
    [...places.keys()].map((name) => trees.get(name)!),
  );
  budget.refill(MAX_SOURCE_STEPS);
  const knownAs = (term: number) => known.get(term) ?? catalogue.constructors.get(term);
  const names = new DefinitionNames(trees, new Set(places.keys()), options.hasDefault ?? true, knownAs);
  const writer = new Writer(lifter, names, { exact, width, isChecked });
  // A definition that fell back to its tree no longer needs what was written for its first form.
  const needed = new Set<Written>([...places.keys()].map((name) => writer.writeExport(name, trees.get(name)!)));
  for (const { needs } of needed) for (const other of needs) needed.add(other);

  const written = writer.written.filter((definition) => needed.has(definition));
  const definitions = written.map(({ name, term, outcome, parameters, text, note, strings, needs }) => {
    const place = places.get(name);
    const node = place === undefined ? nodes[originOf(terms, term)] : exports[place]!.node;
    const checked = { isExact: outcome === 'exact', isTried: outcome !== 'untried' };
    const takesItself = terms.kind(term) === 'stuck';
    return {
      name,
      place,
      node: node === NONE ? undefined : node,
      ...checked,
      parameters,
      mentions: needs.map((other) => other.name),
      takesItself,
      isGenerated: isGenerated(catalogue, term),
      text,
      note,
      strings,
    };
  });
  const defined = new Set([...roots, ...written.map(({ term }) => term)]);
  return { definitions, inlined: [...contained].flatMap(([term, found]) => (defined.has(term) ? [] : found)) };
}

/** The tree that a definition was read from. For a knot, that is the function that is handed itself. */
function originOf(terms: Terms, term: number): number {
  const kind = terms.kind(term);
  return kind === 'stuck' ? terms.left(term) : kind === 'variable' ? terms.right(term) : term;
}

/** For each term that was copied from `dag`, a node that it came from. */
function nodesOfTerms(terms: Terms, dag: Dag, pending: [term: number, node: number][]): Int32Array {
  const nodes = new Int32Array(terms.size).fill(NONE);
  for (let next; (next = pending.pop());) {
    const [term, node] = next;
    if (term === NONE || nodes[term] !== NONE) continue;
    nodes[term] = node;
    pending.push([terms.left(term), dag.left[node]!], [terms.right(term), dag.right[node]!]);
  }
  return nodes;
}
