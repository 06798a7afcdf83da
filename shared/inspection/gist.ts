import type { Tree } from '../calculus/dag';
import type { Library } from '../calculus/library';
import { ExpressionDecompiler, type DecompiledExpression } from '../decompiler/expression';
import type { Term } from '../calculus/term';
import { isTiny } from '../calculus/tiny';
import { DataReader } from '../calculus/values/data-reader';
import { dataLabel, preview } from '../calculus/values/readings';

/** What a tree is, in a few words of source. */
export type Gist = Omit<DecompiledExpression, 'name'>;

/** Parameters are named by their use, so all who show them read as far as this. */
export const GIST_LENGTH = 600;
/** For source that is laid out in lines, in a hover or a pane. */
export const SOURCE_WIDTH = 56;

const KEPT_GISTS = 2000;

interface Options {
  readonly maxLength: number;
  readonly width?: number;
}

const memories = new WeakMap<Library, { reader: ExpressionDecompiler; gists: Map<string, Gist | undefined> }>();

/** With the library's exports folded in. Undefined for a tree that is damaged, or too large to read and no data. */
export function gistOf(library: Library, tree: Tree, options: Options): Gist | undefined {
  if (!memories.has(library)) memories.set(library, { reader: new ExpressionDecompiler(library), gists: new Map() });
  const { reader, gists } = memories.get(library)!;
  if (tree.dag !== library.dag) return read(reader, tree, options);
  // Each keystroke and each move of the cursor asks again.
  const key = [tree.root, options.maxLength, options.width].join();
  if (gists.size === KEPT_GISTS) gists.clear();
  if (!gists.has(key)) gists.set(key, read(reader, tree, options));
  return gists.get(key);
}

/** For a tree that is known to be whole. One that is too large to read is shown by its start. */
export function gistOfWhole(library: Library, tree: Tree, options: Options): Gist {
  const gist = gistOf(library, tree, options);
  if (gist) return gist;
  const isData = new DataReader(tree.dag, options.maxLength).looksLikeData(tree.root);
  const text = preview(tree, options.maxLength);
  return { kind: isData ? 'data' : 'function', parameters: isData ? [] : ['x'], text, cut: true };
}

function read(reader: ExpressionDecompiler, tree: Tree, options: Options): Gist | undefined {
  const reading = reader.read(tree, options);
  if (reading) return { kind: reading.kind, parameters: reading.parameters, text: reading.text, cut: reading.cut };
  const text = dataLabel(tree, options.maxLength);
  return text === undefined ? undefined : { kind: 'data', parameters: [], text, cut: text.endsWith('…') };
}

/** The parameters that the export at the head of a term has no arguments for. Undefined when there is no telling. */
export function awaitedParameters(library: Library, term: Term): readonly string[] | undefined {
  let given = 0;
  for (; term.kind === 'apply'; term = term.fn) given++;
  if (term.kind !== 'tree' || term.tree.dag !== library.dag) return undefined;
  const gist = gistOf(library, term.tree, { maxLength: GIST_LENGTH });
  // △ △ is true, and also the function that makes constants.
  return gist?.kind === 'data' && isTiny(term.tree) ? undefined : gist?.parameters.slice(given);
}
