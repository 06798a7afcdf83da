import type { Limits } from '../limits';
import { nextTurn } from '../next-turn';
import type { Ending, Run } from './run';

const STEPS_PER_SLICE = 1 << 16;
const TURN_INTERVAL_MS = 10;

export interface Watch {
  readonly limits: Limits;
  /** Ends the run early. What it has so far is still given. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (steps: number) => void;
}

export interface Outcome {
  /** By the plain rules. */
  readonly steps: number;
  readonly ending: Ending;
}

/** Runs to the end, or until `afterSlice` gives true, and lets the event loop turn meanwhile. */
export async function drive(
  run: Run,
  { limits, signal, onProgress }: Watch,
  afterSlice?: () => boolean,
  started = Date.now(),
): Promise<Outcome> {
  for (let turned = Date.now(); !run.ending;) {
    if (signal?.aborted) run.ending = 'cancelled';
    else run.advance(STEPS_PER_SLICE);
    if (run.ending || afterSlice?.()) break;
    const now = Date.now();
    if (limits.timeoutSeconds > 0 && now - started >= limits.timeoutSeconds * 1000) run.ending = 'timeoutSeconds';
    if (now - turned < TURN_INTERVAL_MS) continue;
    onProgress?.(run.steps);
    await nextTurn();
    turned = Date.now();
  }
  return outcomeOf(run);
}

/** One that goes on counts as cancelled here. */
export function outcomeOf({ steps, ending = 'cancelled' }: Run): Outcome {
  return { steps, ending };
}
