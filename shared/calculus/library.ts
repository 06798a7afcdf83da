import type { Dag, Tree } from './dag';
import type { Term } from './term';

export interface NamedNode {
  readonly name: string;
  readonly node: number;
}

/** The trees that an expression can mention. */
export interface Library {
  readonly dag: Dag;
  /** In file order. Where a name occurs twice, the first counts. */
  readonly exports: readonly NamedNode[];
  /** Names that the user typed, which come before the other names of their trees. */
  readonly chosen?: readonly string[];
  /** Definitions from elsewhere that are shown by name too. Each `term` is taken to be its value. */
  readonly borrowed?: readonly { readonly name: string; readonly term: Term; readonly value: Tree }[];
  /** Up to `limit` nodes whose hash starts with these lower-case hex digits. */
  nodesWithPrefix(prefix: string, limit: number): number[];
}
