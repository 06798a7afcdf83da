import fc from 'fast-check';
import { expect } from 'vitest';

const seconds = Number(process.env.ARBORICX_FUZZ_SECONDS ?? 0);

/** Checks a property: with a fixed seed and few runs by default, and with a fresh seed by the clock under `npm run fuzz`. */
export function holds(property, runs = 200) {
  return fc.assert(
    property,
    seconds > 0 ? { numRuns: 1e9, interruptAfterTimeLimit: seconds * 1000 } : { seed: 20_260_507, numRuns: runs },
  );
}

/**
 * For a property that has something to check in only some of its cases. It calls `checked` in those, and fails if they
 * are fewer than `least`, as it would otherwise pass when none is.
 */
export async function holdsOften(least, propertyOf, runs = 200) {
  let count = 0;
  await holds(
    propertyOf(() => void count++),
    runs,
  );
  // By the clock, there may have been time for only a few cases.
  if (seconds === 0) expect(count, 'cases in which there was something to check').toBeGreaterThanOrEqual(least);
}
