// Runs the templates that have not been compiled, by copying their inputs to the registers that their operands name.

import { HOT_FORK, KIND_MASK, WORD } from '../../layout';
import { enqueue } from '../jit/queue';
import { copyWords, rightOf, slotBytes, writeCell } from '../heap/cells';
import { RESUME, TAG_MASK } from '../heap/frames';
import { machine, REGISTERS } from '../heap/memory';
import { specialize } from '../specialize/specializer';
import {
  ARGUMENT_REGISTERS,
  FREE_REGISTER,
  OPERAND_BYTES,
  SLOT_REGISTERS,
  Template,
  TREE_REGISTER,
  valueAt,
} from '../specialize/templates';

/** Copies a cell's slots to their registers. An update may have overwritten its header and its first slot. */
export function takeSlots(cell: usize, header: u32, first: usize): void {
  copyWords(REGISTERS + SLOT_REGISTERS, cell + WORD, slotBytes(header));
  store<usize>(REGISTERS + SLOT_REGISTERS, first);
}

/** Runs a template whose inputs are in the registers, and returns the cell to go on with. */
export function runTemplate(template: Template): usize {
  let at = changetype<usize>(template) + offsetof<Template>();
  let free = machine.free;
  let top = machine.top;
  store<usize>(REGISTERS + FREE_REGISTER, free);
  for (const end = free + template.heapBytes; free < end; free += WORD, at += OPERAND_BYTES) {
    store<usize>(free, valueAt(at));
  }
  for (const end = top - template.pushedBytes; top > end; at += OPERAND_BYTES) store<usize>((top -= WORD), valueAt(at));
  machine.free = free;
  machine.top = top;
  machine.fuel -= template.steps;
  return valueAt(changetype<usize>(template));
}

/** Runs the template at this entry and returns the cell to go on with. If it is memoised, takes its inputs and returns 0. */
export function interpret(entry: usize, cell: usize, header: u32, first: usize): usize {
  const address = load<usize>(entry) != 0 ? load<usize>(entry) : specialize(entry);
  const template = changetype<Template>(address);
  const top = machine.top;
  const frame = load<usize>(top);
  if ((header & KIND_MASK) <= u32(HOT_FORK) && (frame & TAG_MASK) == RESUME) {
    writeCell(REGISTERS + TREE_REGISTER, cell, first, rightOf(cell));
    copyWords(REGISTERS + SLOT_REGISTERS, top + WORD, slotBytes(frame));
    machine.top += template.frameBytes = WORD + slotBytes(frame);
  } else {
    takeSlots(cell, header, first);
    if (template.poppedBytes > 0) copyWords(REGISTERS + ARGUMENT_REGISTERS, top, template.poppedBytes);
    machine.top += template.poppedBytes;
  }
  if (machine.sample == 0) machine.sample = address;
  if (++template.runs == machine.compileAfter) enqueue(template);
  if (!template.isMemoized) return inline.always(runTemplate(template));
  machine.template = address;
  return 0;
}
