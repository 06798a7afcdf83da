// A generational copying collector, after Cheney. The stack and the old cells that were updated are its roots.

import { INDIRECT, KIND_MASK, MOVED, WORD } from '../../layout';
import { headerOf, leftOf, makeHeader, slotBytes, writePair } from './cells';
import { TAG_MASK, UPDATE } from './frames';
import { clearInterned, internedBytes } from './interned';
import { Machine, machine } from './memory';
import { MAX_SLOTS, MAX_WORDS } from '../specialize/templates';

/** The young space is full when less than this is free. One turn of the reducer never allocates and pushes as much. */
export const HEADROOM: usize = (2 * MAX_WORDS + 2 * MAX_SLOTS) * WORD;

/** How far beyond a cell the collector may read and write. */
const OVERRUN = 2 * WORD;
const PAGE_SHIFT = 16;
const MIN_GROWTH_PAGES = 128;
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

/** Makes the memory reach to `end`. To grow seldom it takes more, but not beyond `most`. */
export function growTo(end: u64, most: u64): bool {
  const needed = i32(((end + OVERRUN) >> PAGE_SHIFT) + 1) - memory.size();
  if (needed <= 0) return true;
  const heapPages = memory.size() - i32(machine.youngStart >> PAGE_SHIFT);
  const generous = min(max(heapPages, MIN_GROWTH_PAGES), i32(most >> PAGE_SHIFT) - memory.size());
  return (generous > needed && memory.grow(generous) >= 0) || memory.grow(needed) >= 0;
}

function reserve(end: u64): bool {
  return end <= ceiling && growTo(end, ceiling);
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

/**
 * Moves the cells that the words from `at` to `end` refer to, and with `isScanning` goes on through the copies, which is
 * Cheney's algorithm. It is one loop with no calls, as it is where a large heap spends its time.
 */
function evacuate(at: usize, end: usize, isScanning: bool): void {
  const start = fromStart;
  const bytes = fromEnd - start;
  const distance = slide;
  let copy = copyEnd;
  for (; at != select<usize>(copy, end, isScanning); at += WORD) {
    const word = load<usize>(at);
    if (isScanning && at == end) {
      // The header of the next copy.
      end += WORD + slotBytes(word);
      continue;
    }
    const tag = word & TAG_MASK;
    let cell = word - tag;
    if (cell - start >= bytes) continue;
    if (tag > UPDATE) continue;
    do {
      const header = headerOf(cell);
      const first = leftOf(cell);
      if ((header & KIND_MASK) == INDIRECT) {
        cell = first;
        continue;
      }
      if ((header & KIND_MASK) == MOVED) {
        cell = first;
        break;
      }
      // Most cells fit in this, and what is copied too much is overwritten.
      store<u64>(copy, load<u64>(cell));
      store<u64>(copy, load<u64>(cell, 2 * WORD), 2 * WORD);
      const size = slotBytes(header) + WORD;
      for (let offset: usize = 4 * WORD; offset < size; offset += 2 * WORD)
        store<u64>(copy + offset, load<u64>(cell + offset));
      writePair(cell, MOVED, copy - distance);
      cell = copy - distance;
      copy += size;
      break;
    } while (cell - start < bytes);
    store<usize>(at, cell + tag);
  }
  copyEnd = copy;
}

function evacuateAt(at: usize): void {
  evacuate(at, at + WORD, false);
}

function evacuateReachable(scan: usize): void {
  evacuateAt(changetype<usize>(machine) + offsetof<Machine>('cell'));
  evacuate(machine.top, machine.youngEnd, false);
  evacuate(scan, scan, true);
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

/** Moves the heap up to make a space for interned cells. False, with nothing changed, if the heap needs it itself. */
export function claimInterned(bytes: usize): bool {
  const start = machine.youngStart;
  const heapBytes = u64(machine.oldEnd - start);
  // So much room that the collection cannot fail halfway.
  if (start + bytes + 4 * heapBytes > ceiling || !reserve(start + bytes + 4 * heapBytes)) return false;
  collectFrom(start, start + bytes);
  clearInterned();
  return true;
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
