/** Adds the trees that come with a name although the program does not export them: library and support functions. */
import { printable } from '../../bytes/text';
import type { Tree } from '../../calculus/dag';
import { namesByNode } from '../../calculus/preferred-name';
import { mentionName } from '../../languages/tree/syntax/names';
import type { Terms } from '../1-evaluate/terms';
import { judge, mayBeCode } from './code-or-data';
import { SUPPORT, supportTrees, type SupportName } from './support';

/** A smaller tree is in any program by chance. */
const SMALLEST_RECOGNISED = 5;
const SMALLEST_RECOGNISED_DATA = 60;
/** A smaller function, such as `id`, says nothing about those that call it. */
const SMALLEST_TELLING = 24;

export interface LibraryFunction {
  readonly name: string;
  /** The file that exports it. */
  readonly origin: string;
  readonly tree: Tree;
}

/** A tree that is no export, and yet comes with a name. */
export interface KnownTree {
  readonly name: string;
  /** A sentence for the comment above its definition. */
  readonly note?: string;
  readonly namesItsCallers?: boolean;
}

interface Known {
  readonly known: Map<number, KnownTree>;
  readonly support: Record<SupportName, number>;
  /** The library functions that are subtrees of the program. */
  readonly contained: Map<number, LibraryFunction>;
}

/** `terms` holds the program, and nothing else yet. */
export function knownTrees(terms: Terms, libraries: readonly LibraryFunction[]): Known {
  const programSize = terms.size;
  const nodes = terms.addTrees(libraries.map(({ tree }) => tree));
  const candidates = libraries.map((found, i) => ({ ...found, node: nodes[i]! })).filter(({ name }) => name !== '');
  const preferred = namesByNode(candidates);
  const known = new Map<number, KnownTree>();
  const contained = new Map<number, LibraryFunction>();
  for (const found of candidates) {
    const { name, origin, node } = found;
    if (preferred.get(node) !== name || known.has(node) || terms.sizes[node]! < SMALLEST_RECOGNISED) continue;
    if (terms.sizes[node]! < SMALLEST_RECOGNISED_DATA && !mayBeCode(judge(terms, node))) continue;
    // A function that the program lacks may still be there with its first arguments built in.
    if (node >= programSize && judge(terms, node) !== 'code') continue;
    known.set(node, {
      name,
      note: `${mentionName(name)}, from ${printable(origin)}`,
      namesItsCallers: terms.sizes[node]! >= SMALLEST_TELLING,
    });
    if (node < programSize) contained.set(node, found);
  }
  const trees = [...supportTrees()];
  const added = terms.addTrees(trees.map(([, tree]) => tree));
  trees.forEach(([name], i) => known.has(added[i]!) || known.set(added[i]!, { name, note: SUPPORT[name].note }));
  const support = Object.fromEntries(trees.map(([name], i) => [name, added[i]!])) as Known['support'];
  return { known, support, contained };
}
