// Finds the one address of a value whose slots are interned or static.

import { CELL_BYTES, CLOSURE, FORK_HEADER, INDIRECT, KIND_MASK, STEM, STEM_HEADER, WORD } from '../../layout';
import { copyWords, headerOf, kindOf, leftOf, resolve, rightOf, slotBytes, writePair } from '../heap/cells';
import { addInterned, findInterned } from '../heap/interned';
import { SCRATCH, machine, REGISTERS } from '../heap/memory';
import { findStatic } from '../heap/static-index';
import {
  constantAt,
  FREE_REGISTER,
  OPERAND_BYTES,
  registerAt,
  shapeOf,
  SLOT_REGISTERS,
  Template,
  valueAt,
} from '../specialize/templates';

// No template is being written meanwhile, so the scratch memory is free.
const CHILDREN = SCRATCH;
/** For each cell of a body that is being opened, its interned address. */
const OPENED = CHILDREN + 2 * WORD;

function intern(header: u32, slots: usize): usize {
  const found = findInterned(header, slots);
  return found != 0 ? found : addInterned(header, slots);
}

/** `right` is 0 for a stem. */
function internTree(left: usize, right: usize): usize {
  const found = max(left, right) < machine.staticEnd ? findStatic(left, right) : 0;
  if (found != 0) return found;
  writePair(CHILDREN, left, right);
  return intern(right == 0 ? STEM_HEADER : FORK_HEADER, CHILDREN);
}

function openedAt(operand: usize): usize {
  return resolve(registerAt(operand) == FREE_REGISTER ? load<usize>(OPENED + constantAt(operand)) : valueAt(operand));
}

/** The interned fork that a closure stands for. */
function internOpened(closure: usize): usize {
  const body = changetype<Template>(shapeOf(headerOf(closure)).body);
  copyWords(REGISTERS + SLOT_REGISTERS, closure + WORD, slotBytes(headerOf(closure)));
  for (let offset: usize = 0; offset < body.heapBytes; offset += CELL_BYTES) {
    const at = body.operands + (offset / WORD) * OPERAND_BYTES;
    const right = (constantAt(at) & KIND_MASK) == STEM ? 0 : openedAt(at + 2 * OPERAND_BYTES);
    store<usize>(OPENED + offset, internTree(openedAt(at + OPERAND_BYTES), right));
  }
  return openedAt(changetype<usize>(body));
}

/** A closure stays one, since it is applied faster so, unless it is data, which must equal the same tree built plainly. */
export function internValue(cell: usize): usize {
  const kind = kindOf(cell);
  if (kind != CLOSURE) return internTree(leftOf(cell), kind == STEM ? 0 : rightOf(cell));
  return shapeOf(headerOf(cell)).isData ? internOpened(cell) : intern(headerOf(cell), cell + WORD);
}

/** It keeps its number of slots, by which the interned cells are walked. */
export function openInterned(closure: usize): void {
  writePair(closure, (headerOf(closure) & ~KIND_MASK) | INDIRECT, internOpened(closure));
}
