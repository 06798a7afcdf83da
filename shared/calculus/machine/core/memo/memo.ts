// Remembers what memoised templates come to. Equal inputs can only be told once they are evaluated and interned, so that
// is done ahead of need, and likewise for the result. This is speculation: see speculation.ts for how it is given up.

import { ANSWER, CLOSURE, INDIRECT, KIND_MASK, LEAF_CELL, MEMO_KEY, SLOTS_SHIFT, WORD } from '../../layout';
import { countAnswer, countCell, countHit, countMiss } from './cost-model';
import { copyWords, headerOf, kindOf, makeHeader, resolve, slotBytes, writeCell, writePair } from '../heap/cells';
import { HEADROOM } from '../heap/collector';
import {
  isRecord,
  RECORD,
  RECORD_CALLED,
  RECORD_BYTES,
  RECORD_SPECULATED,
  RECORD_STAMP,
  INTERN,
  TAG_MASK,
  UPDATE,
} from '../heap/frames';
import { addInterned, findInterned, isInternedSpaceFull } from '../heap/interned';
import { internValue } from './interning';
import { machine } from '../heap/memory';
import { addSpared, needClock, neededBetween } from './share';
import { GO_ON, INTERNED_SPACE_FULL, YOUNG_SPACE_FULL } from '../reduce/pauses';
import { beginSpeculation, endSpeculation, isSpeculating, runOnKey, siteOf } from './speculation';
import { Template } from '../specialize/templates';

/** A loop would otherwise leave a frame for each turn. Further tail calls are looked up, but not recorded. */
const MAX_TAIL_CALLS: usize = 8;
const TAIL_CALLS_SHIFT = 8;

/**
 * What the count of steps would be if this site were not memoised, as a word that the collector does not take for an
 * address. It wraps round.
 */
function stamp(site: Template): usize {
  return ((usize(machine.steps) + site.saved) << 2) | TAG_MASK;
}

function tailCallsAt(top: usize): usize {
  const frame = load<usize>((load<usize>(top) & TAG_MASK) == UPDATE ? top + WORD : top);
  return isRecord(frame) ? (frame >> TAIL_CALLS_SHIFT) + 1 : 0;
}

/** A key's slots lie at the start of its answer's, so it is found under an answer's header. */
function answerHeader(key: usize): u32 {
  return (headerOf(key) & ~KIND_MASK) | ANSWER;
}

function lookUp(key: usize): void {
  const site = siteOf(key);
  const header = answerHeader(key);
  const answer = findInterned(header, key + WORD);
  endSpeculation();
  if (answer != 0) {
    machine.top += RECORD_BYTES;
    machine.cell = load<usize>(answer + slotBytes(header), WORD);
    machine.fuel -= site.steps;
    addSpared(load<i32>(answer + slotBytes(header), 3 * WORD), !isSpeculating());
    countHit(site, load<i32>(answer + slotBytes(header), 2 * WORD), isSpeculating());
    return;
  }
  countMiss(site);
  if (load<usize>(machine.top) >> TAIL_CALLS_SHIFT >= MAX_TAIL_CALLS) machine.top += RECORD_BYTES;
  else store<usize>(machine.top, stamp(site), RECORD_STAMP);
  runOnKey(key + WORD);
}

function record(answer: usize): void {
  const header = headerOf(answer) - (1 << SLOTS_SHIFT);
  const steps = i32((stamp(siteOf(answer)) - load<usize>(machine.top, RECORD_STAMP)) >> 2);
  const needed = neededBetween(load<usize>(machine.top, RECORD_CALLED), load<usize>(machine.top, RECORD_SPECULATED));
  endSpeculation();
  machine.top += RECORD_BYTES;
  machine.cell = load<usize>(answer + slotBytes(header), WORD);
  if (!countAnswer(siteOf(answer), steps) || findInterned(header, answer + WORD) != 0) return;
  const tail = addInterned(header, answer + WORD) + WORD + slotBytes(header);
  store<usize>(tail, machine.cell);
  writePair(tail + WORD, steps, needed);
}

/** The first slot that is neither interned nor static, or 0. The slots before it are left without indirections. */
function firstUninterned(cell: usize): usize {
  const end = cell + WORD + slotBytes(headerOf(cell));
  for (let at = cell + (kindOf(cell) >= MEMO_KEY ? 2 * WORD : WORD); at < end; at += WORD) {
    const slot = resolve(load<usize>(at));
    if (slot >= machine.youngStart) return slot;
    store<usize>(at, slot);
  }
  return 0;
}

/** Interns a cell's parts and then the cell, and goes on with the one that waits for it, up to a key or answer. */
function internDeeply(cell: usize): i32 {
  let top = machine.top;
  for (;;) {
    const slot = firstUninterned(cell);
    const isFull = slot == 0 ? isInternedSpaceFull() : top - machine.free < HEADROOM;
    if (slot != 0 || isFull) {
      writePair((top -= 2 * WORD), INTERN, cell);
      if (!isFull && kindOf(slot) <= CLOSURE) {
        countCell();
        cell = slot;
        continue;
      }
      // Any value will do to take up the frame again.
      machine.cell = isFull ? LEAF_CELL : slot;
      machine.top = top;
      if (!isFull) return GO_ON;
      return slot == 0 ? INTERNED_SPACE_FULL : YOUNG_SPACE_FULL;
    }
    if (kindOf(cell) >= MEMO_KEY) break;
    writePair(cell, makeHeader(INDIRECT, 1, 0), internValue(cell));
    cell = load<usize>(top, WORD);
    top += 2 * WORD;
  }
  machine.top = top;
  if (kindOf(cell) == MEMO_KEY) lookUp(cell);
  else record(cell);
  return GO_ON;
}

/** Takes the place of running a memoised template. */
export function callMemoized(site: Template): i32 {
  const key = machine.free;
  writePair(key, makeHeader(MEMO_KEY, site.inputCount + 1, 0), changetype<usize>(site));
  for (let index = 0; index < site.inputCount; index++) {
    store<usize>(key + index * WORD, load<usize>(site.inputAt(index)), 2 * WORD);
  }
  machine.free += (site.inputCount + 2) * WORD;
  const frame = u32(RECORD | (tailCallsAt(machine.top) << TAIL_CALLS_SHIFT));
  writeCell((machine.top -= RECORD_BYTES), frame, key, stamp(site));
  store<usize>(machine.top, needClock(), RECORD_CALLED);
  beginSpeculation(site);
  return internDeeply(key);
}

/** Hands the current cell, a value, to the INTERN or RECORD frame on top of the stack. */
export function resumeMemo(): i32 {
  const waiting = load<usize>(machine.top, WORD);
  if (load<usize>(machine.top) == INTERN) {
    machine.top += 2 * WORD;
    return internDeeply(waiting);
  }
  const answer = machine.free;
  const bytes = slotBytes(headerOf(waiting));
  store<u32>(answer, answerHeader(waiting) + (1 << SLOTS_SHIFT));
  copyWords(answer + WORD, waiting + WORD, bytes);
  store<usize>(answer + bytes, machine.cell, WORD);
  machine.free += bytes + 2 * WORD;
  beginSpeculation(siteOf(answer));
  return internDeeply(answer);
}
