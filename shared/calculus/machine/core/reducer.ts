import {
  APPLY,
  APPLY_HEADER,
  BUSY,
  CALL,
  CELL_BYTES,
  CLOSURE,
  FINISHED,
  FORK,
  FORK_HEADER,
  HOT_FORK,
  INDIRECT,
  KIND_MASK,
  LEAF,
  LEAF_CELL,
  OUT_OF_FUEL,
  SHAPE_SHIFT,
  STEM,
  STEM_HEADER,
  WARM_FORK,
  WORD,
} from '../layout';
import {
  copyWords,
  headerOf,
  isTree,
  kindOf,
  leftOf,
  makeHeader,
  resolve,
  rightOf,
  slotBytes,
  writeCell,
  writePair,
} from './cells';
import { HEADROOM } from './collector';
import { ARGUMENT, RESUME, RETRY, TAG_MASK, UPDATE, VISIT } from './frames';
import { machine, REGISTERS } from './memory';
import { countUse, specialize } from './specializer';
import {
  ARGUMENT_REGISTERS,
  BODY_ENTRY,
  FREE_REGISTER,
  MAX_ARGUMENTS,
  OPERAND_BYTES,
  RESUME_ENTRIES,
  shapeOf,
  SLOT_REGISTERS,
  Template,
  TREE_REGISTER,
  valueAt,
} from './templates';

export const YOUNG_SPACE_FULL = -1;

/** In the header of a stem or fork whose children are normalised, or on the stack to be. */
const VISITED: u32 = 1 << SHAPE_SHIFT;

/** Overwrites a cell with one that has a single slot. Returns the new `free`: remembering an old cell allocates. */
function overwrite(cell: usize, kind: i32, slot: usize, free: usize): usize {
  writePair(cell, makeHeader(kind, 1, 0), slot);
  if (kind == BUSY || cell < machine.youngEnd) return free;
  writePair(free, cell, machine.remembered);
  machine.remembered = free;
  return free + 2 * WORD;
}

/** Copies the arguments on top of the stack to their registers, and counts them. */
function takeArguments(top: usize): i32 {
  let count = 0;
  do {
    store<usize>(count * WORD, load<usize>(top + count * WORD), REGISTERS + ARGUMENT_REGISTERS);
  } while (++count < MAX_ARGUMENTS && (load<usize>(top + count * WORD) & TAG_MASK) == ARGUMENT);
  return count;
}

/**
 * Evaluates until the result is normal, the fuel is spent or the young space is full. Each turn looks at the current
 * cell and the top of the stack. It is one function so that its four variables need not live in memory.
 */
export function reduce(): i32 {
  let cell = machine.cell;
  let free = machine.free;
  let top = machine.top;
  let fuel = machine.fuel;
  let status = YOUNG_SPACE_FULL;

  while (top - free >= HEADROOM) {
    if (fuel < 0) {
      status = OUT_OF_FUEL;
      break;
    }
    let header = headerOf(cell);
    while ((header & KIND_MASK) == INDIRECT) header = headerOf((cell = leftOf(cell)));
    const kind = i32(header & KIND_MASK);
    const frame = load<usize>(top);
    const tag = frame & TAG_MASK;
    // eslint-disable-next-line no-useless-assignment -- AssemblyScript cannot tell that every path assigns it.
    let entry: usize = 0;

    if (kind <= CLOSURE && tag == UPDATE) {
      // A value meets the cell that waits for it.
      free = overwrite(frame - UPDATE, INDIRECT, cell, free);
      top += WORD;
      continue;
    } else if (isTree(kind) && tag == RESUME) {
      // A tree meets the frame that branches on it.
      writeCell(REGISTERS + TREE_REGISTER, cell, leftOf(cell), rightOf(cell));
      copyWords(REGISTERS + SLOT_REGISTERS, top + WORD, slotBytes(frame));
      top += WORD + slotBytes(frame);
      entry = shapeOf(frame).entry(RESUME_ENTRIES + min(kind, FORK));
    } else if (kind >= CLOSURE) {
      // Work to be done. A closure is only overwritten when it is opened, which is when it meets no argument.
      const isKept = kind != CALL && (kind != CLOSURE || tag != ARGUMENT);
      copyWords(REGISTERS + SLOT_REGISTERS, cell + WORD, slotBytes(header));
      if (isKept && tag == UPDATE) {
        // Its value will be that of the cell which is waiting already. Sharing the frame keeps loops in constant space.
        free = overwrite(cell, INDIRECT, frame - UPDATE, free);
      } else if (isKept) {
        overwrite(cell, BUSY, LEAF_CELL, free);
        store<usize>((top -= WORD), cell + UPDATE);
      }
      if (kind == APPLY) {
        store<usize>((top -= WORD), load<usize>(REGISTERS + SLOT_REGISTERS + WORD));
        cell = load<usize>(REGISTERS + SLOT_REGISTERS);
        continue;
      }
      entry = shapeOf(header).entry(kind != CLOSURE ? 0 : isKept ? BODY_ENTRY : takeArguments(top));
    } else if (tag != ARGUMENT) {
      // A tree meets VISIT or RETRY. Static trees are normal already.
      if (frame == VISIT && cell >= machine.youngStart && (header & VISITED) == 0) {
        store<u32>(cell, header | VISITED);
        if (kind == FORK) writePair((top -= 2 * WORD), VISIT, rightOf(cell));
        cell = leftOf(cell);
        continue;
      }
      cell = load<usize>(top, WORD);
      top += 2 * WORD;
      if (top < machine.youngEnd) continue;
      status = FINISHED;
      break;
    } else if (kind == HOT_FORK) {
      entry = shapeOf(header).entry(takeArguments(top));
    } else if (kind < FORK) {
      // A leaf or stem takes a child.
      if (kind == LEAF) writePair(free, STEM_HEADER, frame);
      else writeCell(free, FORK_HEADER, leftOf(cell), frame);
      cell = free;
      free += CELL_BYTES;
      top += WORD;
      continue;
    } else {
      const test = resolve(leftOf(cell));
      const testKind = kindOf(test);
      const y = rightOf(cell);
      if (testKind == LEAF) {
        // △ △ y z = y
        cell = y;
        top += WORD;
        fuel--;
        continue;
      }
      if (testKind == STEM) {
        if (kind == WARM_FORK && countUse(cell)) continue;
        // △ (△ x) y z = x z (y z)
        writeCell(free, APPLY_HEADER, y, frame);
        writePair((top -= WORD), frame, free);
        free += CELL_BYTES;
        cell = leftOf(test);
        fuel--;
        continue;
      }
      // The tree to look into next is z, unless the test itself has yet to be evaluated.
      const z = isTree(testKind) ? resolve(frame) : test;
      const zKind = kindOf(z);
      if (!isTree(zKind)) {
        writePair((top -= 2 * WORD), RETRY, cell);
        cell = z;
        continue;
      }
      fuel--;
      if (zKind == LEAF) {
        // △ (△ w x) y △ = w
        cell = leftOf(test);
        top += WORD;
      } else if (zKind == STEM) {
        // △ (△ w x) y (△ u) = x u
        cell = rightOf(test);
        store<usize>(top, leftOf(z));
      } else {
        // △ (△ w x) y (△ u v) = y u v
        cell = y;
        writePair((top -= WORD), leftOf(z), rightOf(z));
      }
      continue;
    }

    // Whatever has not gone round again runs a template, with its inputs in the registers.
    let template = load<usize>(entry);
    if (template == 0) template = specialize(entry);
    const chosen = changetype<Template>(template);
    let at = chosen.operands;
    store<usize>(REGISTERS + FREE_REGISTER, free);
    for (const end = free + chosen.heapBytes; free < end; free += WORD, at += OPERAND_BYTES) {
      store<usize>(free, valueAt(at));
    }
    top += chosen.poppedBytes;
    for (const end = top - chosen.pushedBytes; top > end; at += OPERAND_BYTES) {
      store<usize>((top -= WORD), valueAt(at));
    }
    cell = valueAt(template);
    fuel -= chosen.steps;
  }

  machine.cell = cell;
  machine.free = free;
  machine.top = top;
  machine.fuel = fuel;
  return status;
}
