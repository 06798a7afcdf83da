import { counted, grouped } from '../bytes/quantity';
import type { LimitName, Limits } from './limits';

/** Such as "the limit of 1,000 steps". */
export function describeLimit(limit: LimitName, limits: Limits): string {
  if (limit === 'maxSteps') return `the limit of ${counted(limits.maxSteps, 'step')}`;
  if (limit === 'maxMemoryMiB') return `the memory limit of ${grouped(limits.maxMemoryMiB)} MiB`;
  return `the time limit of ${limits.timeoutSeconds} s`;
}
