import type { Tree } from '../dag';
import { MAX_MEMORY_MIB, type LimitName, type Limits } from '../limits';
import type { Term } from '../term';
import { releaseCore, takeCore, type Core } from './instance';
import { FINISHED, OUT_OF_MEMORY, WORD } from './layout';
import { load } from './load';
import { readBack } from './read-back';

export type Outcome = { kind: 'value'; tree: Tree; steps: number } | { kind: 'limit'; limit: LimitName; steps: number };

/** No result depends on these. */
export interface Tuning {
  /** A multiple of four. Small enough to stay in the processor's cache. */
  readonly youngBytes: number;
  /** How often a function is applied before it is specialised. From 65,536 on, never. */
  readonly hotAfter: number;
  readonly codeBytes: number;
}

export const DEFAULT_TUNING: Tuning = { youngBytes: 512 << 10, hotAfter: 32, codeBytes: 6 << 20 };

/** A few milliseconds' worth. */
const STEPS_PER_SLICE = 1 << 20;
const PROGRESS_INTERVAL_MS = 30;

function evaluate(core: Core, limits: Limits, onProgress?: (steps: number) => void): Outcome {
  const started = Date.now();
  let reported = started;
  for (let steps = 0; ;) {
    const fuel = Math.floor(Math.min(STEPS_PER_SLICE, limits.maxSteps - steps));
    const status = core.run(fuel);
    steps += fuel - core.fuelLeft();
    if (steps > limits.maxSteps) return { kind: 'limit', limit: 'maxSteps', steps: limits.maxSteps };
    if (status === OUT_OF_MEMORY) return { kind: 'limit', limit: 'maxMemoryMiB', steps };
    if (status === FINISHED) {
      const tree = ifMemoryAllows(() => readBack(core));
      return tree ? { kind: 'value', tree, steps } : { kind: 'limit', limit: 'maxMemoryMiB', steps };
    }
    const now = Date.now();
    if (limits.timeoutSeconds > 0 && now - started >= limits.timeoutSeconds * 1000) {
      return { kind: 'limit', limit: 'timeoutSeconds', steps };
    }
    if (now - reported < PROGRESS_INTERVAL_MS) continue;
    reported = now;
    onProgress?.(steps);
  }
}

/** A typed array, a Map and Wasm memory all throw a RangeError when they cannot be made or grown. */
function ifMemoryAllows<Result>(allocate: () => Result): Result | undefined {
  try {
    return allocate();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export function run(term: Term, limits: Limits, tuning: Tuning, onProgress?: (steps: number) => void): Outcome {
  const limitBytes = Math.min(limits.maxMemoryMiB, MAX_MEMORY_MIB) * 2 ** 20;
  const youngBytes = Math.min(tuning.youngBytes, (limitBytes / 8) & -WORD);
  const core = ifMemoryAllows(takeCore);
  const root = core && ifMemoryAllows(() => load(core, term, youngBytes, limitBytes));
  if (!core || root === undefined) return { kind: 'limit', limit: 'maxMemoryMiB', steps: 0 };
  core.start(root, tuning.hotAfter, tuning.codeBytes);
  const outcome = evaluate(core, limits, onProgress);
  releaseCore(core);
  return outcome;
}
