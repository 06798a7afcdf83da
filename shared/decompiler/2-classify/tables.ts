/** Finds the parts of generated tables, which `4-extract/templates.ts` then writes as calls of a few functions. */
import type { Catalogue } from './catalogue';
import { judge, mayBeCode } from './code-or-data';
import { IS, type Terms } from '../1-evaluate/terms';

/** People nest a few triages straight inside one another. This many were made by a program. */
const TABLE_DEPTH = 6;

/** A table with more distinct values had them computed. In a smaller one, they are functions that somebody wrote. */
const MOST_WRITTEN_VALUES = 12;

const IN_TABLE = 1;
const OUTSIDE = 2;

/**
 * A program that prepares a lookup table leaves hundreds of triages, nested deep. This finds those that only tables
 * have. Each is lifted by itself, so that it can be seen which are alike.
 */
export function findTableParts(catalogue: Catalogue, roots: ReadonlySet<number>): Set<number> {
  const { terms } = catalogue;
  const depths = new Uint8Array(terms.size);
  for (let tree = 1; tree < depths.length; tree++) {
    if (terms.rule(tree) !== 'triage') continue;
    const branches = terms.left(tree);
    const [onLeaf, onStem, onFork] = [terms.left(branches), terms.right(branches), terms.right(tree)];
    if (terms.rule(onStem) !== 'discard' && terms.rule(onStem) !== 'triage') continue;
    // A list nests through its tail, so that does not count.
    depths[tree] = Math.min(TABLE_DEPTH, Math.max(1 + depths[onLeaf]!, 1 + depths[onStem]!, depths[onFork]!));
  }
  const parts = new Set<number>();
  const places = new Uint8Array(depths.length);
  for (let tree = places.length - 1; tree > 0; tree--) {
    const isTable = depths[tree] === TABLE_DEPTH && (places[tree] !== 0 || roots.has(tree));
    const place = isTable ? IN_TABLE : roots.has(tree) ? OUTSIDE : places[tree]!;
    if (place === 0) continue;
    const lookup = isTable && places[tree] !== IN_TABLE ? catalogue.lookupOf(tree) : undefined;
    if (lookup) {
      const values = new Set([...lookup.entries.values(), lookup.otherwise]);
      for (const value of values)
        if (value < tree) places[value]! |= lookup.valueCount > MOST_WRITTEN_VALUES ? IN_TABLE : OUTSIDE;
      continue;
    }
    if (place === IN_TABLE && isPart(terms, tree) && !roots.has(tree) && !catalogue.isNamed(tree)) parts.add(tree);
    for (const child of terms.childrenOf(tree)) places[child]! |= place;
  }
  return parts;
}

/** Whether a definition is a table of computed values, or a part of one. Nobody wrote those, so nobody need read them. */
export function isGenerated(catalogue: Catalogue, term: number): boolean {
  return catalogue.tableDefinitions.has(term) || (catalogue.lookupOf(term)?.valueCount ?? 0) > MOST_WRITTEN_VALUES;
}

/** What a table gives may be a triage by chance, as every string is. */
function isPart(terms: Terms, tree: number): boolean {
  if (terms.rule(tree) !== 'triage' || terms.is(tree, IS.numbers)) return false;
  const onStem = terms.rule(terms.right(terms.left(tree)));
  return onStem === 'discard' || onStem === 'triage' || mayBeCode(judge(terms, tree));
}
