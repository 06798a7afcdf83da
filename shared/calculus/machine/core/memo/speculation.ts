// Work ahead of need may never end, so it has a deadline. Past that, its frames are frozen into cells, which go on where
// they stopped if their values are ever needed. Nothing that has been done is lost, and results stay those of normal order.

import {
  ANSWER,
  APPLY_HEADER,
  CALL,
  CELL_BYTES,
  FRONTIER,
  FROZEN,
  KIND_MASK,
  MEMO_KEY,
  SLOTS_SHIFT,
  STATIC_START,
  THUNK,
  WORD,
} from '../../layout';
import { allowanceOf, countFailure, countMiss, countSpeculation, countNeededAfterAll } from './cost-model';
import { copyWords, headerOf, kindOf, leftOf, makeHeader, slotBytes, writeCell } from '../heap/cells';
import { collect, HEADROOM, redirect } from '../heap/collector';
import { ARGUMENT, isRecord, RECORD_BYTES, RECORD_SPECULATED, RESUME, RETRY, TAG_MASK, UPDATE } from '../heap/frames';
import { runTemplate } from '../reduce/interpreter';
import { machine, REGISTERS } from '../heap/memory';
import { addSpeculated, exceedsShare, needClock, resetShare, setNeedClock } from './share';
import { SLOT_REGISTERS, Template } from '../specialize/templates';

/** A frontier holds its steps in a slot, so they must look like an address that the collector leaves alone. */
const MAX_DEBT = STATIC_START;

// Of the outermost speculation. Those within it share its fate.
/** The size of the stack up to and with its RECORD frame, or 0 when there is none. */
let depth: usize = 0;
let began: i64 = 0;
let owner: usize = 0;
/** The steps of earlier speculations that it has carried on. */
let inherited = 0;

function stackBytes(): usize {
  return machine.youngEnd - machine.top;
}

export function resetSpeculation(): void {
  depth = 0;
  resetShare();
}

export function isSpeculating(): bool {
  return depth != 0;
}

/** The template of a key or answer. */
export function siteOf(cell: usize): Template {
  return changetype<Template>(leftOf(cell));
}

/** With the RECORD frame on top of the stack, as for ending it. */
export function beginSpeculation(site: Template): void {
  store<usize>(machine.top, needClock(), RECORD_SPECULATED);
  if (depth != 0) return;
  depth = stackBytes();
  began = machine.steps;
  owner = changetype<usize>(site);
  inherited = 0;
}

export function endSpeculation(): void {
  setNeedClock(load<usize>(machine.top, RECORD_SPECULATED));
  if (depth != stackBytes()) return;
  depth = 0;
  const steps = i32(machine.steps - began);
  addSpeculated(steps);
  countSpeculation(changetype<Template>(owner), steps);
  if (inherited > 0) countNeededAfterAll(changetype<Template>(owner), inherited);
}

export function isOverdrawn(): bool {
  return depth != 0 && exceedsShare(machine.steps - began);
}

/** What it has inherited counts double, so that an endless value is pursued only a few times. */
export function isOverdue(): bool {
  if (isOverdrawn()) return true;
  return depth != 0 && machine.steps - began + 2 * inherited > allowanceOf(changetype<Template>(owner));
}

/** Runs a template on the inputs that follow its address at `slots`. */
export function runOnKey(slots: usize): void {
  const site = changetype<Template>(load<usize>(slots));
  for (let index = 0; index < site.inputCount; index++) {
    store<usize>(site.inputAt(index), load<usize>(slots + index * WORD, WORD));
  }
  machine.cell = runTemplate(site);
}

/** If a frontier is needed, then so was the way to it. */
function passFrontier(slots: usize): void {
  const steps = load<i32>(slots, 2 * WORD);
  machine.cell = load<usize>(slots);
  if (depth == 0) countNeededAfterAll(changetype<Template>(load<usize>(slots, WORD)), steps);
  else inherited = min(inherited + steps, MAX_DEBT);
}

/** Goes on with a frozen cell, a frontier or a key, whose slots are in the registers. */
export function thaw(header: u32): void {
  const slots = REGISTERS + SLOT_REGISTERS;
  const bytes = slotBytes(header);
  if ((header & KIND_MASK) == FRONTIER) {
    passFrontier(slots);
    return;
  }
  if ((header & KIND_MASK) == MEMO_KEY) {
    // The inputs' registers may be the ones that hold them now.
    copyWords(machine.free, slots, bytes);
    runOnKey(machine.free);
    return;
  }
  machine.top -= bytes;
  store<u32>(machine.top, ((header & ~KIND_MASK) | RESUME) - (1 << SLOTS_SHIFT));
  copyWords(machine.top + WORD, slots, bytes - WORD);
  machine.cell = load<usize>(slots + bytes - WORD);
}

/** Takes the top frame off the stack, and makes the current cell stand for all that was above the next. */
function freezeFrame(): void {
  const frame = load<usize>(machine.top);
  const beneath = load<usize>(machine.top, WORD);
  const cell = machine.free;
  if ((frame & TAG_MASK) == UPDATE) {
    machine.free = redirect(frame - UPDATE, machine.cell, machine.free);
    machine.top += WORD;
  } else if ((frame & TAG_MASK) == ARGUMENT) {
    writeCell(cell, APPLY_HEADER, machine.cell, frame);
    machine.cell = cell;
    machine.free += CELL_BYTES;
    machine.top += WORD;
  } else if ((frame & TAG_MASK) == RESUME) {
    const bytes = slotBytes(frame);
    store<u32>(cell, ((frame & ~KIND_MASK) | FROZEN) + (1 << SLOTS_SHIFT));
    copyWords(cell + WORD, machine.top + WORD, bytes);
    store<usize>(cell + bytes, machine.cell, WORD);
    machine.cell = cell;
    machine.free += bytes + 2 * WORD;
    machine.top += bytes + WORD;
  } else if (isRecord(frame)) machine.top += RECORD_BYTES;
  else {
    // What a RETRY or INTERN frame waited for is part of the cell beneath, so the current cell can be dropped.
    const isAnswer = frame != RETRY && kindOf(beneath) == ANSWER;
    machine.cell = isAnswer ? load<usize>(beneath + slotBytes(headerOf(beneath))) : beneath;
    machine.top += 2 * WORD;
  }
}

/** Gives up the speculation under way, if any. False if the memory limit does not allow for its cells. */
export function abandonSpeculation(): bool {
  if (depth == 0) return true;
  const steps = i32(machine.steps - began);
  setNeedClock(load<usize>(machine.youngEnd - depth, RECORD_SPECULATED));
  addSpeculated(steps);
  // Being refused its first step says nothing against a site.
  if (steps == 0 && isOverdrawn()) countMiss(changetype<Template>(owner));
  else countFailure(changetype<Template>(owner), steps);
  if (machine.top - machine.free < HEADROOM && !collect()) return false;
  // The current cell is about to be shared.
  if (kindOf(machine.cell) == CALL) store<u8>(machine.cell, THUNK);
  writeCell(machine.free, makeHeader(FRONTIER, 3, 0), machine.cell, owner);
  store<i32>(machine.free, min(inherited + steps, MAX_DEBT), CELL_BYTES);
  machine.cell = machine.free;
  machine.free += CELL_BYTES + WORD;
  while (stackBytes() > depth - RECORD_BYTES) {
    if (machine.top - machine.free < HEADROOM && !collect()) return false;
    freezeFrame();
  }
  depth = 0;
  return true;
}
