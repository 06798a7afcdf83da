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
  const { borrowed = [] } = library;
  const values = new Map(borrowed.map(({ term: used, value }) => [used, value]));
  const treeOf = (part: Term) => values.get(part) ?? (part.kind === 'tree' && !part.original ? part.tree : undefined);
  const terms = subtermsOf(term, values);
  const trees = terms.flatMap((part) => treeOf(part) ?? []);
  const roots = new Set(trees.filter(({ dag }) => dag === library.dag).map(({ root }) => root));
  const namesAll = library.dag.left.length <= MAX_FULLY_NAMED_NODES;
  const firstByName = new Map(library.exports.toReversed().map((entry) => [entry.name, entry]));
  // A name that occurs twice means its first export.
  const named = library.exports.filter(
    (entry) => entry.node >= 0 && firstByName.get(entry.name) === entry && (namesAll || roots.has(entry.node)),
  );
  const shown = [...named.map(({ name, node }) => ({ name, value: { dag: library.dag, root: node } })), ...borrowed];
  const builder = new DagBuilder();
  const nodes = builder.addTrees([...trees, ...shown.map(({ value }) => value)]);
  const names = namesByNode(
    shown.map(({ name }, i) => ({ name, node: nodes[trees.length + i]! })),
    library.chosen,
  );

  const parts = new Map<Term, Part>();
  const mentioned = new Set<number>();
  let nextTree = 0;
  for (const part of terms) {
    const tree = treeOf(part);
    if (tree && (tree.dag === library.dag || values.has(part))) mentioned.add(nodes[nextTree]!);
    if (tree) parts.set(part, nodes[nextTree++]!);
    else if (part.original) parts.set(part, parts.get(part.original)!);
    else if (part.kind === 'apply') parts.set(part, application(builder, parts.get(part.fn)!, parts.get(part.arg)!));
    else parts.set(part, DagBuilder.LEAF);
  }
  return { builder, root: parts.get(term)!, names, mentioned, abbreviations: new Abbreviations(builder) };
}

/** Each once, and after those it is made of, unless it has a value. */
function subtermsOf(term: Term, values: ReadonlyMap<Term, Tree>): Term[] {
  const done = new Set<Term>();
  const pending = [term];
  for (let top = pending.at(-1); top; top = pending.at(-1)) {
    const next = values.has(top) ? undefined : partsOf(top).find((part) => !done.has(part));
    if (next) pending.push(next);
    else done.add(pending.pop()!);
  }
  return [...done];
}
