// Holds work ahead of need to a fixed share of the work that is known to be needed, which a run without the memo would
// have to do too. Whether a speculation was needed is never known, so all of it counts as waste.
//
// Known to be needed are the steps outside any speculation, and for each hit there, the steps that its template took
// to reach a value. The rest of a result, and whatever is saved within a speculation, may be of no use to anyone.

import { TAG_MASK } from '../heap/frames';
import { machine } from '../heap/memory';

/** In quarters of the needed steps. The last quarter is left for templates that count differently on interned values. */
const SHARE = 3;
/** Past its share, speculation waits for this. Steps that came in drops would be spent before any result is complete. */
const SHARE_TO_RESUME = 2;
/** So that the differences of the clock seldom wrap round. One that does is too small, which is safe. */
const MAX_SPARED = 1 << 22;

/** The steps of the speculations that are over. */
let speculated: i64 = 0;
/** The needed steps that hits have spared. */
let spared: i64 = 0;
let isSavingUp: bool = false;
let clockOffset: u32 = 0;

export function resetShare(): void {
  speculated = spared = 0;
  isSavingUp = false;
}

export function addSpeculated(steps: i32): void {
  speculated += steps;
}

/** Whether the speculation under way, which has taken so many steps, has used up the share. */
export function exceedsShare(steps: i64): bool {
  const ahead = speculated + steps;
  const needed = machine.steps - ahead + spared;
  isSavingUp = 4 * ahead > (isSavingUp ? SHARE_TO_RESUME : SHARE) * needed;
  return isSavingUp;
}

/**
 * Measures the steps that a template needs to reach a value: it jumps at a hit, and is put back after a speculation.
 * It is read as a word that the collector does not take for an address.
 */
export function needClock(): usize {
  return ((u32(machine.steps) + clockOffset) << 2) | TAG_MASK;
}

export function setNeedClock(time: usize): void {
  clockOffset = u32(time >> 2) - u32(machine.steps);
}

export function neededBetween(start: usize, end: usize): i32 {
  return min(i32((end - start) >> 2), MAX_SPARED);
}

export function addSpared(steps: i32, isNeeded: bool): void {
  clockOffset += steps;
  if (isNeeded) spared += steps;
}
