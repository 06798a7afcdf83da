// Reads and writes cells, whose layout is in ../../layout.ts.

import { HOT_FORK, INDIRECT, KIND_MASK, SHAPE_SHIFT, SLOTS_SHIFT, WORD } from '../../layout';

export function headerOf(cell: usize): u32 {
  return load<u32>(cell);
}

export function kindOf(cell: usize): i32 {
  return headerOf(cell) & KIND_MASK;
}

export function leftOf(cell: usize): usize {
  return load<usize>(cell, WORD);
}

export function rightOf(cell: usize): usize {
  return load<usize>(cell, 2 * WORD);
}

/** Whether a cell of this kind is a leaf, stem or fork whose children can be read. */
export function isTree(kind: i32): bool {
  return kind <= HOT_FORK;
}

export function resolve(cell: usize): usize {
  while (kindOf(cell) == INDIRECT) cell = leftOf(cell);
  return cell;
}

export function makeHeader(kind: i32, slots: i32, shape: u32): u32 {
  return kind | (slots << SLOTS_SHIFT) | (shape << SHAPE_SHIFT);
}

export function slotBytes(header: u32): usize {
  return ((header >> SLOTS_SHIFT) & 0xff) * WORD;
}

export function writePair(at: usize, first: usize, second: usize): void {
  store<usize>(at, first);
  store<usize>(at, second, WORD);
}

export function writeCell(at: usize, header: u32, left: usize, right: usize): void {
  store<u32>(at, header);
  writePair(at + WORD, left, right);
}

/** For a few words, where memory.copy would spend longer on leaving Wasm than on copying. At least one is copied. */
export function copyWords(to: usize, from: usize, bytes: usize): void {
  let offset: usize = 0;
  do {
    store<u32>(to + offset, load<u32>(from + offset));
    offset += WORD;
  } while (offset < bytes);
}

export function mix(hash: u64, word: u64): u64 {
  return (rotl<u64>(hash, 29) ^ word) * 0x1f4914f6cdd1d5 + word;
}
