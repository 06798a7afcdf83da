// The five rules by need, on a stack of its own. A value meets the frame on top of it, and anything else is entered.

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
  THUNK,
  WARM_FORK,
  WORD,
} from '../../layout';
import { headerOf, isTree, kindOf, leftOf, makeHeader, resolve, rightOf, writeCell, writePair } from '../heap/cells';
import { HEADROOM, redirect } from '../heap/collector';
import { ARGUMENT, RESUME, RETRY, TAG_MASK, UPDATE, VISIT } from '../heap/frames';
import { interpret, takeSlots } from './interpreter';
import { machine } from '../heap/memory';
import { FORK_IS_HOT, FROZEN_CELL, INTERNED_CLOSURE, MEMO_FRAME, MEMOIZED_TEMPLATE, YOUNG_SPACE_FULL } from './pauses';
import { BODY_ENTRY, callableAt, MAX_ARGUMENTS, RESUME_ENTRIES, shapeOf } from '../specialize/templates';

/** In the header of a stem or fork whose children are normalised, or on the stack to be. */
const VISITED: u32 = 1 << SHAPE_SHIFT;

function countArguments(top: usize): i32 {
  let count = 1;
  while (count < MAX_ARGUMENTS && (load<usize>(top + count * WORD) & TAG_MASK) == ARGUMENT) count++;
  return count;
}

/**
 * Evaluates until the result is normal, the fuel is spent or something else has to be seen to. Each turn looks at the
 * current cell and the top of the stack. It is one function, and none of its variables outlives a call, so that they
 * need not live in memory.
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
    const header = headerOf(cell);
    const kind = i32(header & KIND_MASK);
    const first = leftOf(cell);
    let frame = load<usize>(top);
    // eslint-disable-next-line no-useless-assignment -- AssemblyScript cannot tell that every path assigns it.
    let entry: usize = 0;

    if (kind > CLOSURE) {
      if (kind == INDIRECT) {
        cell = first;
        continue;
      }
      // Work to be done.
      if (kind != CALL) {
        if ((frame & TAG_MASK) == UPDATE) {
          // Its value will be that of the cell which is waiting already. Sharing the frame keeps loops in constant space.
          free = redirect(cell, frame - UPDATE, free);
        } else {
          writePair(cell, makeHeader(BUSY, 1, 0), LEAF_CELL);
          store<usize>((top -= WORD), cell + UPDATE);
        }
        if (kind == APPLY) {
          store<usize>((top -= WORD), rightOf(cell));
          cell = first;
          continue;
        }
        if (kind != THUNK) {
          takeSlots(cell, header, first);
          machine.thawed = header;
          status = FROZEN_CELL;
          break;
        }
      }
      entry = shapeOf(header).entry(0);
    } else {
      if ((frame & TAG_MASK) == UPDATE) {
        // A value meets the cell that waits for it. No other such frame lies right beneath.
        free = redirect(frame - UPDATE, cell, free);
        frame = load<usize>((top += WORD));
      }
      if ((frame & TAG_MASK) != ARGUMENT) {
        if ((frame & TAG_MASK) != RESUME) {
          if (frame > VISIT) {
            status = MEMO_FRAME;
            break;
          }
        }
        if (kind == CLOSURE) {
          // Something has to look inside it, so it is overwritten with the fork that it stands for.
          shapeOf(header).isData = true;
          if (cell < machine.youngStart) {
            status = INTERNED_CLOSURE;
            break;
          }
          writePair(cell, makeHeader(BUSY, 1, 0), LEAF_CELL);
          store<usize>((top -= WORD), cell + UPDATE);
          entry = shapeOf(header).entry(BODY_ENTRY);
        } else if ((frame & TAG_MASK) == RESUME) {
          // A tree meets the frame that branches on it.
          entry = shapeOf(frame).entry(RESUME_ENTRIES + min(kind, FORK));
        } else if (frame == VISIT && cell >= machine.staticEnd && (header & VISITED) == 0) {
          // Static trees are normal already.
          store<u32>(cell, header | VISITED);
          if (kind == FORK) writePair((top -= 2 * WORD), VISIT, rightOf(cell));
          cell = first;
          continue;
        } else {
          // The tree is what a VISIT or RETRY frame waited for.
          cell = load<usize>(top, WORD);
          top += 2 * WORD;
          if (top < machine.youngEnd) continue;
          status = FINISHED;
          break;
        }
      } else if (kind >= HOT_FORK) {
        entry = shapeOf(header).entry(countArguments(top));
      } else if (kind < FORK) {
        // A leaf or stem takes its children.
        top += WORD;
        if (kind == STEM) writeCell(free, FORK_HEADER, first, frame);
        else if ((load<usize>(top) & TAG_MASK) != ARGUMENT) writePair(free, STEM_HEADER, frame);
        else {
          writeCell(free, FORK_HEADER, frame, load<usize>(top));
          top += WORD;
        }
        cell = free;
        free += CELL_BYTES;
        continue;
      } else {
        const test = resolve(first);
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
          // No other fork is made hot: it could be stuck before its first step, and a body that stands in for a
          // template would lead back to it for ever.
          if (kind == WARM_FORK) {
            if (header >> SHAPE_SHIFT >= machine.hotAfter) {
              status = FORK_IS_HOT;
              break;
            }
            store<u32>(cell, header + (1 << SHAPE_SHIFT));
          }
          // △ (△ x) y z = x z (y z), where y z is built at once if that takes no step
          const yKind = kindOf(y);
          if (yKind > STEM) writeCell(free, APPLY_HEADER, y, frame);
          else if (yKind == STEM) writeCell(free, FORK_HEADER, leftOf(y), frame);
          else writePair(free, STEM_HEADER, frame);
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
    }

    // Whatever has not gone round again runs a template.
    const callable = callableAt(entry);
    machine.fuel = fuel;
    if (callable != 0 && machine.sample != 0) {
      cell = call_indirect<usize>(callable, cell, first, free, top);
    } else {
      machine.free = free;
      machine.top = top;
      cell = interpret(entry, cell, header, first);
      if (cell == 0) return MEMOIZED_TEMPLATE;
    }
    free = machine.free;
    top = machine.top;
    fuel = machine.fuel;
  }

  machine.cell = cell;
  machine.free = free;
  machine.top = top;
  machine.fuel = fuel;
  return status;
}
