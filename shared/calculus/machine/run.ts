import type { Tree } from '../dag';
import { MAX_MEMORY_MIB, type LimitName, type Limits } from '../limits';
import type { Term } from '../term';
import { compilerFor } from './compile';
import { releaseCore, takeCore, type Core } from './instance';
import { FINISHED, OUT_OF_MEMORY, STATIC_START, WORD } from './layout';
import { load, type Loaded } from './load';
import { readBack } from './read-back';
import type { Tuning } from './tuning';

export type Outcome = { kind: 'value'; tree: Tree; steps: number } | { kind: 'limit'; limit: LimitName; steps: number };

/** A run that pauses every few milliseconds with its steps so far. It has a core of its own, so others can run meanwhile. */
export type Slices = Generator<number, Outcome, void>;

interface Run {
  readonly core: Core;
  readonly loaded: Loaded;
  readonly limits: Limits;
  readonly tuning: Tuning;
}

const PROGRESS_INTERVAL_MS = 30;
/** More than a step allocates, so that a speculation cannot use up the memory. */
const BYTES_PER_SPECULATIVE_STEP = 256;

const limitBytesOf = (limits: Limits) => Math.min(limits.maxMemoryMiB, MAX_MEMORY_MIB) * 2 ** 20;
const outOfMemory = (steps: number): Outcome => ({ kind: 'limit', limit: 'maxMemoryMiB', steps });

/** Starts the evaluation, or starts it again as a long one. False if the heap does not fit. */
function begin({ core, loaded, limits, tuning }: Run, isLong: boolean): boolean {
  const limitBytes = limitBytesOf(limits);
  const youngBytes = Math.min(tuning.youngBytes, (limitBytes / 8) & -WORD);
  const start = core.prepare(loaded.applications, youngBytes, limitBytes) >>> 0;
  if (start === 0) return false;
  const root = loaded.writeApplications(start);
  if (isLong) core.fold();
  core.start(root);
  return true;
}

function openMemo({ core, loaded, limits, tuning }: Run): void {
  const spareBytes = limitBytesOf(limits) - (loaded.staticEnd - STATIC_START);
  const allowance = Math.min(tuning.maxSpeculation, spareBytes / BYTES_PER_SPECULATIVE_STEP);
  core.openMemo(Math.min(tuning.memoBytes, spareBytes / 8), tuning.lookupSteps, allowance);
}

function* evaluate(run: Run): Slices {
  const { core, limits, tuning } = run;
  if (!begin(run, false)) return outOfMemory(0);
  const compile = compilerFor(core);
  const started = Date.now();
  let isLong = false;
  /** When the run next changes gear: first it becomes long, and then it gets the memo. */
  let milestone = tuning.longAfter;
  for (let steps = 0; ;) {
    const pause = Math.min(core.steps() + tuning.stepsPerSlice, limits.maxSteps, milestone);
    const status = core.run(Math.floor(pause));
    // The steps before a new start are not counted twice, and the count never goes back.
    steps = Math.max(steps, core.steps());
    if (steps > limits.maxSteps) return { kind: 'limit', limit: 'maxSteps', steps: limits.maxSteps };
    if (status === OUT_OF_MEMORY) return outOfMemory(steps);
    if (status === FINISHED) {
      const tree = ifMemoryAllows(() => readBack(core));
      return tree ? { kind: 'value', tree, steps } : outOfMemory(steps);
    }
    if (core.steps() > milestone) {
      if (isLong) openMemo(run);
      else if (!begin(run, true)) return outOfMemory(steps);
      milestone = isLong ? Infinity : tuning.memoAfter;
      isLong = true;
      continue;
    }
    // Without memory for a module, its templates go on being interpreted.
    ifMemoryAllows(compile);
    if (limits.timeoutSeconds > 0 && Date.now() - started >= limits.timeoutSeconds * 1000) {
      return { kind: 'limit', limit: 'timeoutSeconds', steps };
    }
    yield steps;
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

export function* runInSlices(term: Term, limits: Limits, tuning: Tuning): Slices {
  const core = ifMemoryAllows(takeCore);
  const loaded = core && ifMemoryAllows(() => load(core, term, limitBytesOf(limits)));
  if (!core || !loaded) return outOfMemory(0);
  const { hotAfter, compileAfter, codeBytes, stepsPerTick } = tuning;
  core.reset(loaded.staticEnd, loaded.applications, hotAfter, compileAfter, codeBytes, stepsPerTick);
  const outcome = yield* evaluate({ core, loaded, limits, tuning });
  releaseCore(core);
  return outcome;
}

export function run(term: Term, limits: Limits, tuning: Tuning, onProgress?: (steps: number) => void): Outcome {
  const slices = runInSlices(term, limits, tuning);
  for (let reported = Date.now(); ;) {
    const slice = slices.next();
    if (slice.done) return slice.value;
    if (Date.now() - reported < PROGRESS_INTERVAL_MS) continue;
    reported = Date.now();
    onProgress?.(slice.value);
  }
}
