/** The highest index of a step. Each page of a trace replays all the steps before it. */
export const MAX_TRACE_STEPS = 100_000;
