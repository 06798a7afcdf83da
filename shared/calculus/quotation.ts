// A term that has not run, stored as a tree: a value is a stem over it, and an application a fork of its two terms.
// The leaf alone stands for a definition that has an error. The whole is the right child of a fork over a mark, so that
// no result happens to equal it and take its name.
import { NONE, type Dag, type Tree } from './dag';
import { DagBuilder } from './dag-builder';
import { buildString } from '../languages/tree/syntax/literals';
import { apply, treeTerm, type Term } from './term';

/** The kind of an export whose tree is such a quotation. Only the draft of a source has any. */
export const QUOTED_KIND = 'arboricx.draft.quoted';

export function quoteTerms(terms: readonly (Term | undefined)[]): Tree[] {
  const order = subtermsFirst(terms.filter((term) => term !== undefined));
  const values = order.filter((term) => term.kind === 'tree');
  const builder = new DagBuilder();
  const nodes = new Map<Term | undefined, number>([[undefined, DagBuilder.LEAF]]);
  builder.addTrees(values.map(({ tree }) => tree)).forEach((node, i) => nodes.set(values[i], builder.stem(node)));
  for (const term of order) {
    if (term.kind === 'leaf') nodes.set(term, builder.stem(DagBuilder.LEAF));
    else if (term.kind === 'apply') nodes.set(term, builder.node(nodes.get(term.fn)!, nodes.get(term.arg)!));
  }
  const mark = buildString(builder, QUOTED_KIND);
  const roots = terms.map((term) => builder.node(mark, nodes.get(term)!));
  const dag = builder.finish();
  return roots.map((root) => ({ dag, root }));
}

function subtermsFirst(terms: readonly Term[]): Term[] {
  const done = new Set<Term>();
  const pending = [...terms];
  for (let term = pending.at(-1); term; term = pending.at(-1)) {
    if (term.kind === 'apply' && !done.has(term.fn)) pending.push(term.fn);
    else if (term.kind === 'apply' && !done.has(term.arg)) pending.push(term.arg);
    else done.add(pending.pop()!);
  }
  return [...done];
}

const unquoted = new WeakSet<Term>();

/** Such a term is a definition's own work, and not something that the expression around it has put together. */
export function isUnquoted(term: Term): boolean {
  return unquoted.has(term);
}

/** Undefined for a definition that has an error. What is in `known` is shared, and so evaluated once. */
export function unquote(dag: Dag, quotation: number, known: Map<number, Term>): Term | undefined {
  const root = dag.right[quotation]!;
  const pending = [root];
  for (let node = pending.at(-1); node !== undefined; node = pending.at(-1)) {
    const [left, right] = [dag.left[node] ?? NONE, dag.right[node] ?? NONE];
    if (left < 0) return undefined;
    const missing = right === NONE ? undefined : [left, right].find((child) => !known.has(child));
    if (missing !== undefined) pending.push(missing);
    else if (!known.has(pending.pop()!))
      known.set(node, right === NONE ? treeTerm({ dag, root: left }) : apply(known.get(left)!, known.get(right)!));
  }
  const term = known.get(root)!;
  unquoted.add(term);
  return term;
}
