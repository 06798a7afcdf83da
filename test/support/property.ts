import fc from 'fast-check';

const seconds = Number(process.env.ARBORICX_FUZZ_SECONDS ?? 0);

/** Checks a property: with a fixed seed and few runs by default, and with a fresh seed by the clock under `npm run fuzz`. */
export function holds(property, runs = 200) {
  return fc.assert(
    property,
    seconds > 0 ? { numRuns: 1e9, interruptAfterTimeLimit: seconds * 1000 } : { seed: 20_260_507, numRuns: runs },
  );
}
