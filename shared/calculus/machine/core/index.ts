// The evaluator's core, and its interface to the host. It is AssemblyScript, which the build compiles to WebAssembly.
//
// The method is lazy graph reduction with template instantiation (Peyton Jones, The Implementation of Functional
// Programming Languages). A tree has no supercombinators to make templates of, so they are found while it runs, by online
// partial evaluation. A run passes these stages, a folder each. The later ones only make it faster: where one fails or is
// out of room, the one before it does the work.
//
//   heap/        The cells of the graph, the frames of the stack, and a generational copying collector. The trees of the
//                program are static: they never move, and equal ones share an address.
//   reduce/      The loop. It applies the five rules by need, updates each shared application with its value, and runs a
//                template wherever there is one. For anything rare it pauses, and `handlePause` below deals with it.
//   specialize/  Reduces a function that is often applied with holes for its arguments, until a rule has to look inside a
//                hole. What is left is a template: cells to write, frames to push, and a cell to go on with. Each closure,
//                thunk and frame in it is a shape, which is a graph with holes, and the slots that fill those. A shape
//                gets templates in turn. Equal shapes are one, so a loop comes back to its own templates.
//   jit/         Turns a template that often runs into a WebAssembly function, with its usual successors inlined.
//   memo/        In a long run, remembers the results of the templates for which that pays. Its keys are hash-consed
//                values, so it evaluates inputs and results ahead of need. That speculation can be given up, and is held to
//                a share of the needed work.
//
// For example, take this function and a long list:
//
//   last = \xs. case xs of | [] -> 0 | △ x rest -> case rest of | [] -> x | △ _ _ -> last rest
//
// 1. reduce/ starts with the plain rules. They take 69 steps for each item, of which two look at the list. The others
//    only pass `xs`, `x`, `rest` and `last` itself to where they are used.
// 2. When the tree of `last` has been applied 32 times, specialize/ applies it to a hole. It takes those other steps, and
//    is stuck at the triage on the hole. Each of the next templates is made when its frame is first resumed:
//
//      last xs                        push frame A, and go on with xs
//      A meets the fork △ x rest      push frame B with the slots x and rest, and go on with rest
//      B meets a fork                 go on with the call `last rest`, which leads to frame A again
//      B meets the leaf               go on with x
//
//    An item now counts for 12 steps.
// 3. After 15,000 runs of the second template, jit/ compiles it. The function tests whether `rest` is a fork already, and
//    if so goes on as the third template would, without ever writing frame B.
// 4. After eight million steps, memo/ tries the templates in turn. No `rest` comes twice, so the trials lose the credit
//    that they were lent, and the loop goes on as before. In a naive `fib`, equal arguments do come again. There the hits
//    earn more than the lookups cost, and the template stays memoised.
//
// The host, in ../run.ts, calls `reset`, `prepare` and `start`, and then `run` for one slice after another. Between slices
// it checks the limits and instantiates what jit/ has written. docs/evaluator.md says how steps are counted.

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
import { callMemoized, resumeMemo } from './memo/memo';
import { machine } from './heap/memory';
import {
  FORK_IS_HOT,
  FROZEN_CELL,
  GO_ON,
  INTERNED_CLOSURE,
  INTERNED_SPACE_FULL,
  MEMO_FRAME,
  MEMOIZED_TEMPLATE,
  YOUNG_SPACE_FULL,
} from './reduce/pauses';
import { reduce } from './reduce/reducer';
import { resetSites } from './specialize/sites';
import { makeHot } from './specialize/specializer';
import { abandonSpeculation, isOverdrawn, isOverdue, resetSpeculation, thaw } from './memo/speculation';
import { indexStatics, resetStatics } from './heap/static-index';
import { Template } from './specialize/templates';

export { resultStart, writeResult } from './heap/result';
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
  // A look at the share here would make the count of steps depend on when garbage is collected.
  if (status == YOUNG_SPACE_FULL) return status;
  return isOverdrawn() && !abandonSpeculation() ? OUT_OF_MEMORY : status;
}

function handlePause(pause: i32): i32 {
  if (pause == MEMOIZED_TEMPLATE) return withinShare(callMemoized(changetype<Template>(machine.template)));
  if (pause == MEMO_FRAME) return withinShare(resumeMemo());
  if (pause == YOUNG_SPACE_FULL) return makeRoom() ? GO_ON : OUT_OF_MEMORY;
  if (pause == INTERNED_SPACE_FULL) return abandonSpeculation() && collectInterned() ? GO_ON : OUT_OF_MEMORY;
  if (pause == INTERNED_CLOSURE && isInternedSpaceFull()) return INTERNED_SPACE_FULL;
  if (pause == INTERNED_CLOSURE) openInterned(machine.cell);
  else if (pause == FORK_IS_HOT) makeHot(machine.cell);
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
  while (status < 0) status = status == GO_ON ? reduce() : handlePause(status);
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
