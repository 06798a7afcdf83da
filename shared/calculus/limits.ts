export interface Limits {
  readonly maxSteps: number;
  readonly maxMemoryMiB: number;
  /** 0 for no limit. */
  readonly timeoutSeconds: number;
}

export type LimitName = keyof Limits;

/** The evaluator's addresses have 32 bits. */
export const MAX_MEMORY_MIB = 4000;

export const DEFAULT_LIMITS: Limits = { maxSteps: 2_000_000_000, maxMemoryMiB: 1024, timeoutSeconds: 0 };
