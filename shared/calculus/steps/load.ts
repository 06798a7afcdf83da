import type { Tree } from '../dag';
import { DagBuilder } from '../dag-builder';
import type { Library } from '../library';
import { namesByNode } from '../preferred-name';
import { partsOf, type Term } from '../term';
import { Abbreviations } from './abbreviations';
import { application, type Part } from './reduction';

/** Recognising every export takes a copy of them all. In a larger bundle, only those the term mentions are named. */
export const MAX_FULLY_NAMED_NODES = 1_000_000;

export interface Loaded {
  readonly builder: DagBuilder;
  readonly root: Part;
  readonly names: ReadonlyMap<number, string>;
  /** The exports that the term itself names. */
  readonly mentioned: ReadonlySet<number>;
  readonly abbreviations: Abbreviations;
}

/** Puts the term's trees and the exports in one dag, where a tree that equals an export is that export's node. */
export function load(term: Term, library: Library): Loaded {
  const terms = subtermsOf(term);
  const trees = terms.flatMap((part): Tree[] => (part.kind === 'tree' && !part.original ? [part.tree] : []));
  const roots = new Set(trees.filter(({ dag }) => dag === library.dag).map(({ root }) => root));
  const namesAll = library.dag.left.length <= MAX_FULLY_NAMED_NODES;
  const firstByName = new Map(library.exports.toReversed().map((entry) => [entry.name, entry]));
  // A name that occurs twice means its first export.
  const named = library.exports.filter(
    (entry) => entry.node >= 0 && firstByName.get(entry.name) === entry && (namesAll || roots.has(entry.node)),
  );
  const builder = new DagBuilder();
  const nodes = builder.addTrees([...trees, ...named.map(({ node }) => ({ dag: library.dag, root: node }))]);
  const names = namesByNode(
    named.map(({ name }, i) => ({ name, node: nodes[trees.length + i]! })),
    library.chosen,
  );

  const parts = new Map<Term, Part>();
  let nextTree = 0;
  for (const part of terms) {
    if (part.original) parts.set(part, parts.get(part.original)!);
    else if (part.kind === 'apply') parts.set(part, application(builder, parts.get(part.fn)!, parts.get(part.arg)!));
    else parts.set(part, part.kind === 'tree' ? nodes[nextTree++]! : DagBuilder.LEAF);
  }
  const mentioned = new Set(nodes.filter((_, i) => trees[i]?.dag === library.dag));
  return { builder, root: parts.get(term)!, names, mentioned, abbreviations: new Abbreviations(builder) };
}

/** Each once, and after those it is made of. */
function subtermsOf(term: Term): Term[] {
  const done = new Set<Term>();
  const pending = [term];
  for (let top = pending.at(-1); top; top = pending.at(-1)) {
    const next = partsOf(top).find((part) => !done.has(part));
    if (next) pending.push(next);
    else done.add(pending.pop()!);
  }
  return [...done];
}
