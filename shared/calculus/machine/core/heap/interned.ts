// The space of interned cells: values without unevaluated parts, each kept once, and the answers of the memo. They
// refer only to each other and to static cells, and do not move until the space is full and is emptied.
//
// A cell is found by its header and slots. Most cells have one parent, so the word before a cell links to the first cell
// that has it as its youngest slot. Only the others go into the hash table, which spares most of the misses in the cache.

import { ANSWER, CLOSURE, KIND_MASK, SHAPE_SHIFT, WORD } from '../../layout';
import { copyWords, headerOf, mix, slotBytes } from './cells';
import { machine } from './memory';
import { MAX_WORDS } from '../specialize/templates';

// Flags in a link.
const HAS_MORE_PARENTS: usize = 1;
const IS_HASHED: usize = 2;
const FLAGS: usize = 3;

/** An answer is followed by its result, the steps that it took in full, and those that it took to reach a value. */
const ANSWER_TAIL: usize = 3 * WORD;
/** A slot of the table is a cell's offset in words, and then this many bits of its hash. */
const TAG_BITS = 7;
const TAG_MASK: u32 = (1 << TAG_BITS) - 1;
const MAX_BYTES: usize = WORD << (32 - TAG_BITS);
const FIRST_SLOTS: u32 = 1 << 12;
/** Opening a closure adds no more than this. */
const MAX_CELLS_AT_ONCE: u32 = MAX_WORDS / 3 + 2;
const HEADROOM: usize = 2 * MAX_WORDS * WORD;
const MIN_BYTES: usize = 2 * HEADROOM;

let free: usize = 0;
/** The cells end here at the latest. */
let table: usize = 0;
let slotCount: u32 = 0;
let maxSlots: u32 = 0;
let hashedCount: u32 = 0;

/** The size that the space has when it may have `bytes`. */
export function internedSpaceWithin(bytes: usize): usize {
  return bytes < MIN_BYTES ? 0 : min(bytes, MAX_BYTES) & ~(WORD - 1);
}

export function hasInternedSpace(): bool {
  return machine.youngStart > machine.staticEnd;
}

export function internedBytes(): usize {
  return free - machine.staticEnd;
}

export function isInternedSpaceFull(): bool {
  return free + HEADROOM > table || hashedCount + MAX_CELLS_AT_ONCE > (maxSlots / 4) * 3;
}

export function clearInterned(): void {
  free = table = machine.staticEnd;
  if (!hasInternedSpace()) return;
  maxSlots = 1 << (31 - clz(u32(machine.youngStart - machine.staticEnd) / 4 / WORD));
  table = machine.youngStart - maxSlots * WORD;
  slotCount = min(FIRST_SLOTS, maxSlots);
  hashedCount = 0;
  memory.fill(table, 0, slotCount * WORD);
}

/** The upper half of a tree's header is no part of its value. */
function identityOf(header: u32): u32 {
  return (header & KIND_MASK) == CLOSURE ? header : header & ((1 << SHAPE_SHIFT) - 1);
}

function hashOf(header: u32, slots: usize): u32 {
  let hash = u64(header);
  for (const end = slots + slotBytes(header); slots < end; slots += WORD) hash = mix(hash, load<usize>(slots));
  return u32(hash >> 32);
}

function matches(cell: usize, header: u32, slots: usize): bool {
  if (identityOf(headerOf(cell)) != header) return false;
  for (let offset: usize = 0; offset < slotBytes(header); offset += WORD) {
    if (load<usize>(cell + offset, WORD) != load<usize>(slots + offset)) return false;
  }
  return true;
}

/** Where the link of the youngest slot is, or 0 if all the slots are static. */
function linkFor(header: u32, slots: usize): usize {
  let youngest: usize = 0;
  for (const end = slots + slotBytes(header); slots < end; slots += WORD) youngest = max(youngest, load<usize>(slots));
  return youngest < machine.staticEnd ? 0 : youngest - WORD;
}

function slotNumbered(index: u32): usize {
  return table + (index & (slotCount - 1)) * WORD;
}

function findHashed(header: u32, slots: usize): usize {
  const hash = hashOf(header, slots);
  for (let index = hash >> TAG_BITS; load<u32>(slotNumbered(index)) != 0; index++) {
    const entry = load<u32>(slotNumbered(index));
    const cell = machine.staticEnd + (entry >> TAG_BITS) * WORD;
    if (((entry ^ hash) & TAG_MASK) == 0 && matches(cell, header, slots)) return cell;
  }
  return 0;
}

function enter(cell: usize): void {
  const hash = hashOf(identityOf(headerOf(cell)), cell + WORD);
  let index = hash >> TAG_BITS;
  while (load<u32>(slotNumbered(index)) != 0) index++;
  store<u32>(slotNumbered(index), ((u32(cell - machine.staticEnd) / WORD) << TAG_BITS) | (hash & TAG_MASK));
}

function bytesOf(header: u32): usize {
  return 2 * WORD + slotBytes(header) + ((header & KIND_MASK) == ANSWER ? ANSWER_TAIL : 0);
}

function growTable(): void {
  slotCount = min(4 * slotCount, maxSlots);
  memory.fill(table, 0, slotCount * WORD);
  for (let link = machine.staticEnd; link < free; link += bytesOf(headerOf(link + WORD))) {
    if (load<usize>(link) & IS_HASHED) enter(link + WORD);
  }
}

/** The interned cell with this header and the slots at `slots`, or 0. */
export function findInterned(header: u32, slots: usize): usize {
  const link = linkFor(header, slots);
  if (link == 0) return findHashed(header, slots);
  const first = load<usize>(link) & ~FLAGS;
  if (first != 0 && matches(first, header, slots)) return first;
  return load<usize>(link) & HAS_MORE_PARENTS ? findHashed(header, slots) : 0;
}

/** Adds a cell that is not there yet. */
export function addInterned(header: u32, slots: usize): usize {
  if (hashedCount > slotCount / 2 && slotCount < maxSlots) growTable();
  const cell = free + WORD;
  free += bytesOf(header);
  store<u32>(cell, header);
  copyWords(cell + WORD, slots, slotBytes(header));
  const link = linkFor(header, slots);
  const isFirst = link != 0 && (load<usize>(link) & ~FLAGS) == 0;
  if (link != 0) store<usize>(link, load<usize>(link) | (isFirst ? cell : HAS_MORE_PARENTS));
  store<usize>(cell - WORD, isFirst ? 0 : IS_HASHED);
  if (isFirst) return cell;
  enter(cell);
  hashedCount++;
  return cell;
}
