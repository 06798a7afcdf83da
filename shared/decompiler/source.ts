import { grouped } from '../bytes/quantity';
import { closureOf, COMPLETE } from '../calculus/closure';
import { NONE, type Dag } from '../calculus/dag';
import { mentionName } from '../languages/tree/syntax/names';
import type { Library } from '../calculus/library';
import { Budget } from './1-evaluate/budget';
import { Catalogue } from './2-classify/catalogue';
import { DefinitionNames, exportableNames } from './5-name/definition-names';
import { learnExports, extractHelpers } from './4-extract/extract';
import { findTableParts } from './2-classify/tables';
import { Terms } from './1-evaluate/terms';
import { Writer, type Written } from './writer';

/** For finding the helpers of a bundle, and as many again for writing its definitions. */
const MAX_SOURCE_STEPS = 6_000_000;
export const MAX_SOURCE_NODES = 2_000_000;
export const DEFAULT_WIDTH = 100;

const HEADER = [
  '-- Read back from trees, with made-up names for variables and helpers. A definition marked "exact"',
  '-- packs to the very same tree. The others pack to other trees that do the same when applied.',
];

export class TooLargeToDecompile extends Error {}

export interface DecompileOptions {
  /** Places among the library's exports, the default first. What these need of the others gets a private name. */
  readonly shown: readonly number[];
  /** False where it does not matter which export comes first. */
  readonly hasDefault?: boolean;
  /** Makes every definition exact, at the price of showing most as plain trees. */
  readonly exact?: boolean;
  readonly width?: number;
}

export interface SourceDefinition {
  readonly name: string;
  /** Its place among the library's exports, if it is one of those shown. */
  readonly place: number | undefined;
  /** The node that it was read from, where the dag has one. */
  readonly node: number | undefined;
  readonly isExact: boolean;
  readonly parameterCount: number;
  /** Whether `node` is a recursive function that is handed itself before its parameters. */
  readonly takesItself: boolean;
  /** Its lines, from its name on. */
  readonly text: string;
}

export interface Decompiled {
  readonly text: string;
  /** In the order of the text. Lines count from 0. */
  readonly definitions: (SourceDefinition & { readonly line: number })[];
}

export interface Helper extends Pick<SourceDefinition, 'name' | 'parameterCount' | 'takesItself'> {
  readonly node: number;
}

/** The .tree source of a program's exports. */
export function decompile(program: Pick<Library, 'dag' | 'exports'>, options: DecompileOptions): Decompiled {
  const definitions = readDefinitions(program, options);
  const { text, lines } = sourceText(definitions, program.exports, options.shown);
  return { text, definitions: definitions.map((definition, i) => ({ ...definition, line: lines[i]! })) };
}

/** The functions that the source of all the exports names, and that are not exported. */
export function helpersOf(program: Pick<Library, 'dag' | 'exports'>, shown = [...program.exports.keys()]): Helper[] {
  return readDefinitions(program, { shown, hasDefault: false }).flatMap(
    ({ name, place, node, parameterCount, takesItself }) =>
      place === undefined && node !== undefined && parameterCount > 0
        ? { name, node, parameterCount, takesItself }
        : [],
  );
}

/** The definitions of a .tree source for a library's exports, in an order that packs. Incomplete trees are left out. */
export function readDefinitions(
  { dag, exports }: Pick<Library, 'dag' | 'exports'>,
  options: DecompileOptions,
): SourceDefinition[] {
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

  const budget = new Budget(MAX_SOURCE_STEPS);
  const catalogue = new Catalogue(terms, budget, roots);
  for (const root of roots) catalogue.countParents(root);
  catalogue.tableParts = findTableParts(terms, catalogue.exported);
  learnExports(catalogue);
  const lifter = extractHelpers(
    catalogue,
    [...places.keys()].map((name) => trees.get(name)!),
  );
  budget.refill(MAX_SOURCE_STEPS);
  const { exact = false, width = DEFAULT_WIDTH } = options;
  const names = new DefinitionNames(trees, new Set(places.keys()), options.hasDefault ?? true);
  const writer = new Writer(lifter, names, { exact, width });
  // A definition that fell back to a plain tree no longer needs what was written for its reading.
  const needed = new Set<Written>([...places.keys()].map((name) => writer.writeExport(name, trees.get(name)!)));
  for (const { needs } of needed) for (const other of needs) needed.add(other);

  return writer.written
    .filter((definition) => needed.has(definition))
    .map(({ name, term, isExact, parameterCount, text }) => {
      const place = places.get(name);
      const node = place === undefined ? nodes[originOf(terms, term)] : exports[place]!.node;
      return {
        name,
        place,
        node: node === NONE ? undefined : node,
        isExact,
        parameterCount,
        takesItself: terms.kind(term) === 'stuck',
        text,
      };
    });
}

/** The text of a source, and the line that each definition starts on. */
export function sourceText(
  definitions: readonly SourceDefinition[],
  exports: Library['exports'],
  shown: readonly number[],
): { text: string; lines: number[] } {
  const read = new Set(definitions.map(({ place }) => place));
  const lacking = shown.filter((place) => !read.has(place)).map((place) => mentionName(exports[place]!.name));
  const parts = [...HEADER, ...lacking.map((name) => `-- ${name} is left out: the bundle lacks part of its tree.`)];
  let line = parts.length;
  let standsApart = true;
  const lines = definitions.map(({ name, place, isExact, text }) => {
    const own = text.split('\n');
    const original = place === undefined ? name : exports[place]!.name;
    const above =
      original === name ? [] : [`-- The bundle exports this as ${mentionName(original)}, which a source cannot.`];
    const isLong = own.length + above.length > 1;
    if (isLong || standsApart) above.unshift('');
    standsApart = isLong;
    if (isExact) own[0] = `${own[0]!}  -- exact`;
    parts.push([...above, ...own].join('\n'));
    line += above.length + own.length;
    return line - own.length;
  });
  return { text: `${parts.join('\n')}\n`, lines };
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
