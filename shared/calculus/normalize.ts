import type { Limits } from './limits';
import { run, runInSlices, type Outcome, type Slices } from './machine/run';
import { DEFAULT_TUNING } from './machine/tuning';
import type { Term } from './term';

export type { Outcome };

/**
 * Reduces a term to its normal form, by need. In the tree that comes back no two nodes are equal, all are reachable,
 * and children come before their parents.
 */
export function normalize(term: Term, limits: Limits, onProgress?: (steps: number) => void): Outcome {
  return run(term, limits, DEFAULT_TUNING, onProgress);
}

/** The same, for a caller that has other things to do meanwhile. */
export function normalizeInSlices(term: Term, limits: Limits): Slices {
  return runInSlices(term, limits, DEFAULT_TUNING);
}
