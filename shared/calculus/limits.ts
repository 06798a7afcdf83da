export interface Limits {
  readonly maxSteps: number;
  readonly maxMemoryMiB: number;
  /** 0 for no limit. */
  readonly timeoutSeconds: number;
}

export type LimitName = keyof Limits;

export const DEFAULT_LIMITS: Limits = { maxSteps: 2_000_000_000, maxMemoryMiB: 1024, timeoutSeconds: 0 };
