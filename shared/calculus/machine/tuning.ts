/** No result depends on these. */
export interface Tuning {
  /** A multiple of four. Small enough to stay in the processor's cache. */
  readonly youngBytes: number;
  /** How often a function is applied before it is specialised. From 65,536 on, never. */
  readonly hotAfter: number;
  /** How often a template runs before it is compiled. With 0, never. */
  readonly compileAfter: number;
  readonly codeBytes: number;
  /** After so many steps a run counts as long, and starts again with folding. */
  readonly longAfter: number;
  /** After so many steps from then on it gets the memo, which would not pay in a few milliseconds. */
  readonly memoAfter: number;
  /** For interned values and the memo, which get an eighth of the memory limit at most. */
  readonly memoBytes: number;
  /** How many steps take as long as a miss in the memo. */
  readonly lookupSteps: number;
  /** How many steps the evaluation of an input or result may go ahead of need. */
  readonly maxSpeculation: number;
  /** How often the core starts trials of the memo, and looks for a speculation that is overdue. */
  readonly stepsPerTick: number;
  /** How often the host checks the clock and compiles. */
  readonly stepsPerSlice: number;
}

export const DEFAULT_TUNING: Tuning = {
  youngBytes: 512 << 10,
  hotAfter: 32,
  compileAfter: 15_000,
  codeBytes: 15 << 20,
  longAfter: 1 << 17,
  memoAfter: 1 << 23,
  memoBytes: 96 << 20,
  lookupSteps: 200,
  maxSpeculation: 1 << 22,
  stepsPerTick: 1 << 12,
  stepsPerSlice: 1 << 18,
};
