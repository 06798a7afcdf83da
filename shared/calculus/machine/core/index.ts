// The core's interface to the host: see docs/evaluator.md.

import { CELL_BYTES, OUT_OF_FUEL, OUT_OF_MEMORY, STATIC_START, WORD } from '../layout';
import { closeAccounts, openAccounts, tickAccounts } from './memo/cost-model';
import { resetBatches } from './jit/queue';
import { writePair } from './heap/cells';
import { resetCode } from './specialize/code-space';
import { claimInterned, collect, collectInterned, createHeap, isCrowded, releaseInterned } from './heap/collector';
import { foldApplications } from './specialize/constant-folding';
import { VISIT } from './heap/frames';
import { hasInternedSpace, internedSpaceWithin, isInternedSpaceFull } from './heap/interned';
import { openInterned } from './memo/interning';
import { ask, resumeMemo } from './memo/memo';
import { machine } from './heap/memory';
import {
  FORK_IS_HOT,
  FROZEN_CELL,
  GO_ON,
  INTERNED_CLOSURE,
  INTERNED_SPACE_FULL,
  MEMO_FRAME,
  WATCHED_TEMPLATE,
  YOUNG_SPACE_FULL,
} from './reduce/pauses';
import { reduce } from './reduce/reducer';
import { resetSites } from './specialize/sites';
import { heat } from './specialize/specializer';
import { abandonSpeculation, isOverdrawn, isOverdue, resetSpeculation, thaw } from './memo/speculation';
import { indexStatics, resetStatics } from './heap/static-index';
import { Template } from './specialize/templates';

export { moduleBytes } from './jit/assembler';
export { adoptBatch, writeBatch } from './jit/queue';

/** Every choice that the machine makes by the clock is made at a tick, and the clock is the count of steps. */
let tickSteps = 0;
let nextTick: i64 = 0;

/** Forgets the last run. The host has written static cells up to `staticEnd`. */
export function reset(
  staticEnd: usize,
  applications: u32,
  hotAfter: u32,
  compileAfter: u32,
  codeBytes: usize,
  stepsPerTick: i32,
): void {
  machine.staticEnd = staticEnd;
  machine.hotAfter = hotAfter;
  machine.compileAfter = compileAfter;
  machine.sample = 0;
  resetBatches();
  tickSteps = stepsPerTick;
  resetCode(codeBytes);
  resetStatics(applications);
  resetSites();
  closeAccounts();
}

/** Lays out an empty heap. Returns where the host is to write so many applications, or 0 if they do not fit. */
export function prepare(applications: u32, youngBytes: usize, limitBytes: usize): usize {
  const ceiling = u64(STATIC_START) + limitBytes;
  return createHeap(machine.staticEnd, youngBytes, applications * CELL_BYTES, ceiling) ? machine.youngEnd : 0;
}

/** Folds the applications that the host has just written. */
export function fold(): void {
  indexStatics();
  foldApplications();
}

/** Turns on the memo, if there is room for it. No speculation will take more than `allowance` steps. */
export function openMemo(memoBytes: usize, lookupSteps: i32, allowance: i32): void {
  const bytes = internedSpaceWithin(memoBytes);
  if (bytes > 0 && claimInterned(bytes)) openAccounts(lookupSteps, allowance);
}

export function start(root: usize): void {
  resetSpeculation();
  machine.horizon = machine.fuel = 0;
  nextTick = tickSteps;
  machine.cell = root;
  machine.top -= 2 * WORD;
  writePair(machine.top, VISIT, root);
}

function makeRoom(): bool {
  if (!hasInternedSpace() || !isCrowded()) return collect();
  if (!abandonSpeculation()) return false;
  closeAccounts();
  return releaseInterned();
}

/** When its share is used up, the memo goes on only with what is evaluated already, which takes no step. */
function withinShare(status: i32): i32 {
  return isOverdrawn() && !abandonSpeculation() ? OUT_OF_MEMORY : status;
}

function attend(pause: i32): i32 {
  if (pause == WATCHED_TEMPLATE) return withinShare(ask(changetype<Template>(machine.template)));
  if (pause == MEMO_FRAME) return withinShare(resumeMemo());
  if (pause == YOUNG_SPACE_FULL) return makeRoom() ? GO_ON : OUT_OF_MEMORY;
  if (pause == INTERNED_SPACE_FULL) return abandonSpeculation() && collectInterned() ? GO_ON : OUT_OF_MEMORY;
  if (pause == INTERNED_CLOSURE && isInternedSpaceFull()) return INTERNED_SPACE_FULL;
  if (pause == INTERNED_CLOSURE) openInterned(machine.cell);
  else if (pause == FORK_IS_HOT) heat(machine.cell);
  else if (pause == FROZEN_CELL) {
    thaw(machine.thawed);
    if (isOverdue() && !abandonSpeculation()) return OUT_OF_MEMORY;
  }
  return GO_ON;
}

function runUntil(horizon: i64): i32 {
  machine.fuel = i32(horizon - machine.steps);
  machine.horizon = horizon;
  let status = GO_ON;
  while (status < 0) status = status == GO_ON ? reduce() : attend(status);
  return status;
}

/** Goes on until more than `limit` steps are taken in all, unless it ends sooner. */
export function run(limit: f64): i32 {
  let status = runUntil(min(i64(limit), nextTick));
  while (status == OUT_OF_FUEL && machine.steps <= i64(limit)) {
    nextTick = machine.steps + tickSteps;
    tickAccounts(tickSteps, machine.sample);
    machine.sample = 0;
    if (isOverdue() && !abandonSpeculation()) return OUT_OF_MEMORY;
    status = runUntil(min(i64(limit), nextTick));
  }
  return status;
}

export function steps(): f64 {
  return f64(machine.steps);
}

export function result(): usize {
  return machine.cell;
}
