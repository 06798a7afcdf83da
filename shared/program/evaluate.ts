import type { Limits } from '../calculus/limits';
import { nextTurn } from '../calculus/next-turn';
import { normalizeInSlices, type Outcome } from '../calculus/normalize';
import type { Term } from '../calculus/term';

/** Under a frame of a page. */
const TURN_MS = 10;
const PROGRESS_INTERVAL_MS = 30;

export interface RunOptions {
  readonly limits: Limits;
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((steps: number) => void) | undefined;
}

/** Reduces a term to its normal form, and lets the event loop turn meanwhile. An abort rejects with its reason. */
export async function evaluate(term: Term, { limits, signal, onProgress }: RunOptions): Promise<Outcome> {
  signal?.throwIfAborted();
  const slices = normalizeInSlices(term, limits);
  for (let reportedAt = Date.now(), turnedAt = reportedAt; ;) {
    const slice = slices.next();
    if (slice.done) return slice.value;
    if (Date.now() - turnedAt < TURN_MS) continue;
    await nextTurn();
    signal?.throwIfAborted();
    turnedAt = Date.now();
    if (turnedAt - reportedAt < PROGRESS_INTERVAL_MS) continue;
    reportedAt = turnedAt;
    onProgress?.(slice.value);
  }
}
