// What the editor's Find bar, exports and steps are given.
import type { Match, Sought } from '../inspection/matches';

export interface Found {
  /** What the query was taken for. */
  readonly kind: Sought['kind'];
  readonly total: number;
  readonly match?: Match;
  /** Offsets for the marks on a scrollbar. */
  readonly overview: readonly number[];
}
