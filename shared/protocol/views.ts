// What the editor's Find bar and Exports view are given.
import type { Match, Sought } from '../inspection/matches';
import type { ExportSummary } from './file-state';

export interface Found {
  /** What the query was taken for. */
  readonly kind: Sought['kind'];
  readonly total: number;
  readonly match?: Match;
  /** Offsets for the marks on a scrollbar. */
  readonly overview: readonly number[];
}

export interface ExportRow extends ExportSummary {
  /** As the file has it. */
  readonly name: string;
}
