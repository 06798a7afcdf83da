import type { Dag } from './dag';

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
  /** Up to `limit` nodes whose hash starts with these lower-case hex digits. */
  nodesWithPrefix(prefix: string, limit: number): number[];
}
