import { INDIRECT, MOVED, WORD } from '../layout';
import { copyWords, headerOf, kindOf, leftOf, makeHeader, slotBytes, writePair } from './cells';
import { TAG_MASK, UPDATE } from './frames';
import { clearInterned, internedBytes } from './interned';
import { machine } from './memory';
import { MAX_SLOTS, MAX_WORDS } from './templates';

/** The young space is full when less than this is free. One turn of the reducer never allocates and pushes as much. */
export const HEADROOM: usize = (2 * MAX_WORDS + 2 * MAX_SLOTS) * WORD;

const PAGE_SHIFT = 16;
const MIN_OLD_PER_YOUNG = 8;

let minYoungBytes: usize = 0;
/** The memory limit, as an address. */
let ceiling: u64 = 0;
/** A collection that would fill the old space beyond this address collects the old space too. */
let oldLimit: u64 = 0;

// The collection under way moves cells out of [fromStart, fromEnd). It writes each at `copyEnd`, but refers to it by
// the address `slide` bytes lower, which is where it will be when the collection is over.
let fromStart: usize = 0;
let fromEnd: usize = 0;
let copyEnd: usize = 0;
let slide: usize = 0;

function reserve(end: u64): bool {
  if (end > ceiling) return false;
  const needed = i32((end >> PAGE_SHIFT) + 1) - memory.size();
  if (needed <= 0) return true;
  const generous = min(memory.size(), i32(ceiling >> PAGE_SHIFT) - memory.size());
  return (generous > needed && memory.grow(generous) >= 0) || memory.grow(needed) >= 0;
}

/** Says when the old space is next collected. False if so much is alive that little but collecting would go on. */
function planOldSpace(): bool {
  const young = u64(machine.youngEnd - machine.youngStart);
  const alive = u64(machine.oldEnd - machine.youngEnd);
  if (u64(machine.oldEnd) + young > ceiling) return false;
  // The other half is for the copy.
  const room = (ceiling - machine.youngEnd - young) / 2;
  oldLimit = machine.youngEnd + min(room, max(3 * alive, (young - HEADROOM) * MIN_OLD_PER_YOUNG));
  return alive + alive / 4 <= room;
}

/** Lays out an empty young space at `start`, and after it an old space that holds `oldBytes`. */
export function createHeap(start: usize, youngBytes: usize, oldBytes: usize, limit: u64): bool {
  ceiling = limit;
  minYoungBytes = youngBytes;
  if (!reserve(u64(start) + HEADROOM + youngBytes + oldBytes)) return false;
  machine.free = machine.youngStart = start;
  machine.top = machine.youngEnd = start + HEADROOM + youngBytes;
  machine.oldEnd = machine.youngEnd + oldBytes;
  machine.remembered = 0;
  return planOldSpace();
}

function evacuate(cell: usize): usize {
  while (cell >= fromStart && cell < fromEnd) {
    const kind = kindOf(cell);
    if (kind == MOVED) return leftOf(cell);
    if (kind != INDIRECT) {
      const bytes = WORD + slotBytes(headerOf(cell));
      const moved = copyEnd - slide;
      copyWords(copyEnd, cell, bytes);
      copyEnd += bytes;
      writePair(cell, MOVED, moved);
      return moved;
    }
    cell = leftOf(cell);
  }
  return cell;
}

function evacuateAt(at: usize): void {
  store<usize>(at, evacuate(load<usize>(at)));
}

/** Cheney's algorithm: the copies from `scan` on are the queue of cells whose slots have yet to be moved. */
function evacuateReachable(scan: usize): void {
  machine.cell = evacuate(machine.cell);
  for (let at = machine.top; at < machine.youngEnd; at += WORD) {
    const tag = load<usize>(at) & TAG_MASK;
    if (tag <= UPDATE) store<usize>(at, evacuate(load<usize>(at) - tag) + tag);
  }
  while (scan < copyEnd) {
    const end = scan + WORD + slotBytes(headerOf(scan));
    for (scan += WORD; scan < end; scan += WORD) evacuateAt(scan);
  }
  machine.free = machine.youngStart;
  machine.remembered = 0;
}

function collectYoung(): bool {
  if (!reserve(u64(machine.oldEnd) + (machine.free - machine.youngStart))) return false;
  fromStart = machine.youngStart;
  fromEnd = machine.youngEnd;
  copyEnd = machine.oldEnd;
  slide = 0;
  for (let link = machine.remembered; link != 0; link = leftOf(link)) evacuateAt(load<usize>(link) + WORD);
  evacuateReachable(machine.oldEnd);
  machine.oldEnd = copyEnd;
  return true;
}

/**
 * Moves the cells from `start` on that are alive to the old space. Also puts the young space at `youngStart` and resizes
 * it, so that scanning the stack costs no more than the allocation between scans.
 */
function collectFrom(start: usize, youngStart: usize): bool {
  const stackBytes = machine.youngEnd - machine.top;
  const wantedEnd = youngStart + HEADROOM + max(u64(minYoungBytes), 3 * u64(stackBytes));
  const usedBytes = machine.oldEnd - machine.youngEnd + (machine.free - machine.youngStart);
  const takesInterned = start < machine.youngStart;
  if (!reserve(max(wantedEnd, u64(machine.oldEnd)) + usedBytes + (takesInterned ? internedBytes() : 0))) return false;

  const youngEnd = usize(wantedEnd);
  const copyStart = max(youngEnd, machine.oldEnd);
  fromStart = start;
  fromEnd = machine.oldEnd;
  copyEnd = copyStart;
  slide = copyStart - youngEnd;
  evacuateReachable(copyStart);

  memory.copy(youngEnd - stackBytes, machine.top, stackBytes);
  memory.copy(youngEnd, copyStart, copyEnd - copyStart);
  machine.top = youngEnd - stackBytes;
  machine.free = machine.youngStart = youngStart;
  machine.youngEnd = youngEnd;
  if (takesInterned) clearInterned();
  machine.oldEnd = copyEnd - slide;
  return planOldSpace();
}

/** Leaves at least half of the young space free. False if that cannot be done within the memory limit. */
export function collect(): bool {
  const isStackDeep = machine.youngEnd - machine.top > (machine.youngEnd - machine.youngStart - HEADROOM) / 2;
  const isOldFull = u64(machine.oldEnd) + (machine.free - machine.youngStart) > oldLimit;
  return isStackDeep || isOldFull ? collectFrom(machine.youngStart, machine.youngStart) : collectYoung();
}

/** Turns the interned cells that are alive into ordinary ones, and forgets the rest and every answer. */
export function collectInterned(): bool {
  return collectFrom(machine.staticEnd, machine.youngStart);
}

/** Likewise, and gives their space to the heap for the rest of the run. */
export function releaseInterned(): bool {
  return collectFrom(machine.staticEnd, machine.staticEnd);
}

/** Whether the heap has grown so large that it should have the space of the interned cells too, while it can get it. */
export function isCrowded(): bool {
  return u64(machine.oldEnd) > ceiling - ((ceiling - machine.youngStart) * 3) / 4;
}

/** Overwrites a cell with a reference to another. Returns the new `free`: remembering an old cell allocates. */
export function redirect(cell: usize, to: usize, free: usize): usize {
  writePair(cell, makeHeader(INDIRECT, 1, 0), to);
  if (cell < machine.youngEnd) return free;
  writePair(free, cell, machine.remembered);
  machine.remembered = free;
  return free + 2 * WORD;
}
