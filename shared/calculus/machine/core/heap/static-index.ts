// An index of the static cells by their children, so that equal trees have one address.

import { CELL_BYTES, INDIRECT, STATIC_START, STEM, STEM_HEADER, WARM_FORK_HEADER, WORD } from '../../layout';
import { kindOf, leftOf, makeHeader, mix, resolve, rightOf, writeCell, writePair } from './cells';
import { allocateCode } from '../specialize/code-space';
import { machine, STATIC_INDEX, STATIC_INDEX_END } from './memory';

const MAX_SLOTS = u32(STATIC_INDEX_END - STATIC_INDEX) / WORD;
const MIN_CONSTANTS: u32 = 16_000;
const MAX_CONSTANTS: u32 = 250_000;
const CONSTANTS_PER_APPLICATION: u32 = 16;

/** 0 until the index is first needed. */
let slotCount: u32 = 0;
let room: u32 = 0;
/** Room that is kept for the constants which specialising and folding make. */
let constantCount: u32 = 0;

export function resetStatics(applications: u32): void {
  slotCount = 0;
  constantCount = min(MIN_CONSTANTS + min(applications, MAX_CONSTANTS) * CONSTANTS_PER_APPLICATION, MAX_CONSTANTS);
}

/** `right` is 0 for a stem. */
function slotOf(left: usize, right: usize): usize {
  let index = u32(mix(mix(0, left), right) >> 32);
  let slot: usize, cell: usize;
  do {
    slot = STATIC_INDEX + (index++ & (slotCount - 1)) * WORD;
    cell = load<usize>(slot);
  } while (cell != 0 && (leftOf(cell) != left || rightOf(cell) != right));
  return slot;
}

/**
 * Makes the index, unless it exists, and says whether it did. Of equal cells that the host wrote, the later become
 * references to the first. Those beyond the index's capacity stay as they are, which loses nothing but shared work.
 */
export function indexStatics(): bool {
  if (slotCount > 0) return false;
  const wanted = u32(machine.staticEnd - STATIC_START) / CELL_BYTES + constantCount;
  slotCount = min<u32>(1 << (32 - clz(wanted + wanted / 3)), MAX_SLOTS);
  room = (slotCount / 4) * 3;
  memory.fill(STATIC_INDEX, 0, slotCount * WORD);
  for (let cell: usize = STATIC_START; cell < machine.staticEnd && room > constantCount; cell += CELL_BYTES) {
    const left = resolve(leftOf(cell));
    const right = kindOf(cell) == STEM ? 0 : resolve(rightOf(cell));
    const slot = slotOf(left, right);
    if (load<usize>(slot) != 0) writePair(cell, makeHeader(INDIRECT, 1, 0), load<usize>(slot));
    else {
      writePair(cell + WORD, left, right);
      store<usize>(slot, cell);
      room--;
    }
  }
  return true;
}

/** The static stem (when `right` is 0) or fork with these children, or 0 if there is none. */
export function findStatic(left: usize, right: usize): usize {
  return load<usize>(slotOf(left, right));
}

/** Likewise, but makes it if there is room. */
export function internConstant(left: usize, right: usize): usize {
  const slot = slotOf(left, right);
  if (load<usize>(slot) != 0 || room == 0) return load<usize>(slot);
  const cell = allocateCode(CELL_BYTES);
  if (cell == 0) return 0;
  writeCell(cell, right == 0 ? STEM_HEADER : WARM_FORK_HEADER, left, right);
  store<usize>(slot, cell);
  room--;
  return cell;
}
