// Decides which sites are memoised, so that they go through the memo. That is slower than running most of them, so each
// has an account, in steps, of what its hits save and what its lookups cost, and is memoised while it is in credit. A
// trial starts with a loan from a budget that gets a small share of all steps, which bounds what failed trials cost.

import { machine } from '../heap/memory';
import { countSites, nextSite } from '../specialize/sites';
import { Template } from '../specialize/templates';

const STEPS_PER_INCOME = 32;
const PROFIT_PER_INCOME = 4;
const MAX_BUDGET = 1 << 20;
/** When the budget is overdrawn by this, the trials under way are cut short. */
const OVERDRAFT = 50_000;
/** Longer runs can afford longer trials, which find repetition that is further apart. */
const FIRST_LOAN = 10_000;
const STEPS_PER_LOAN = 8192;
const SHORT_TRIALS = 8;
/** Keeps every sum within 32 bits. */
const MAX_AMOUNT = 1 << 28;
const MAX_SAVING = 1 << 20;
/** Most steps ahead of need would have been needed. These say how many are paid for, when it ends and when it does not. */
const SPECULATED_PER_CHARGE = 16;
const ABANDONED_PER_CHARGE = 4;
const STEPS_PER_EXCUSED = 16;

let isOpen: bool = false;
let budget = 0;
let isRingsTurn: bool = false;
/** What a miss costs. A hit costs half as much, and interning a cell an eighth. */
let lookupSteps = 0;
let unbookedCells = 0;
let maxAllowance = 0;
let abandonedSteps: i64 = 0;

export function openAccounts(stepsPerLookup: i32, allowance: i32): void {
  isOpen = true;
  isRingsTurn = false;
  budget = unbookedCells = 0;
  abandonedSteps = 0;
  lookupSteps = stepsPerLookup;
  maxAllowance = allowance;
}

export function closeAccounts(): void {
  isOpen = false;
  for (let left = countSites(); left > 0; left--) nextSite().setMemoized(false);
}

function bounded(amount: i64): i32 {
  return i32(max<i64>(min<i64>(amount, MAX_AMOUNT), -MAX_AMOUNT));
}

function fund(amount: i32): void {
  budget = max(min(budget + amount, MAX_BUDGET), -MAX_AMOUNT);
}

/** The budget bears the loss of a loan, and takes a share of a profit. */
function book(site: Template, gain: i32): void {
  const before = site.balance;
  const net = bounded(gain - (i64(unbookedCells) * lookupSteps) / 8);
  // Credit is limited, since a site that stops hitting is memoised until it has used it up.
  const after = min(before + net, bounded(MAX_SAVING + machine.steps / 4));
  const repaid = min(after, site.loan) - min(before, site.loan);
  fund(repaid + (after - before - repaid) / PROFIT_PER_INCOME);
  unbookedCells = 0;
  site.balance = max(after, 0);
  if (after < 0 || (after < site.loan && budget < -OVERDRAFT - site.loan)) site.setMemoized(false);
}

export function countCell(): void {
  unbookedCells++;
}

export function countHit(site: Template, steps: i32, isSpeculative: bool): void {
  const saved = min(steps, MAX_SAVING);
  site.saved += saved;
  // An endless value can be full of hits. While much is being given up, those within a speculation earn nothing.
  const isDoubtful = isSpeculative && abandonedSteps > machine.steps / STEPS_PER_EXCUSED;
  book(site, (isDoubtful ? 0 : saved) - lookupSteps / 2);
}

export function countMiss(site: Template): void {
  book(site, -lookupSteps);
}

/** Books a result that took so many steps, and says whether finding it again would be faster. */
export function countAnswer(site: Template, steps: i32): bool {
  book(site, 0);
  return steps >= (lookupSteps * 3) / 4;
}

export function countSpeculation(site: Template, steps: i32): void {
  book(site, -steps / SPECULATED_PER_CHARGE);
}

export function countFailure(site: Template, steps: i32): void {
  abandonedSteps += steps;
  book(site, -steps / ABANDONED_PER_CHARGE - lookupSteps);
  if (site.balance <= site.loan) site.setMemoized(false);
}

/** A speculation that was given up has turned out to be needed, so it cost nothing, and the next may go further. */
export function countNeededAfterAll(site: Template, steps: i32): void {
  fund(steps / ABANDONED_PER_CHARGE);
  site.reach = max(site.reach, steps);
}

function fullLoan(): i32 {
  return i32(min<i64>(FIRST_LOAN + machine.steps / STEPS_PER_LOAN, MAX_BUDGET / 2));
}

/** How many steps a speculation for this site may take. */
export function allowanceOf(site: Template): i32 {
  const earned = bounded(min(4 * i64(site.reach), machine.steps / 8));
  return min(max(2 * max(site.balance, fullLoan()), earned), maxAllowance);
}

function lend(site: Template, loan: i32): void {
  if (!site.isSite || site.isMemoized) return;
  site.setMemoized(true);
  // A site that has hit before is trusted with more.
  site.balance = site.loan = max(loan, min<u32>(site.saved / 16, 4 * fullLoan()));
}

/** Starts trials if the budget allows: by turns a long one where the time goes, and short ones that reach every site. */
export function tickAccounts(steps: i32, sample: usize): void {
  if (!isOpen || countSites() == 0) return;
  fund(steps / STEPS_PER_INCOME);
  if (budget < 0) return;
  isRingsTurn = !isRingsTurn;
  if (isRingsTurn) for (let count = 0; count < SHORT_TRIALS; count++) lend(nextSite(), fullLoan() / SHORT_TRIALS);
  else if (sample != 0) lend(changetype<Template>(sample), fullLoan());
}
