// Writes the template that builds a partitioned graph.

import { APPLY, CALL, CLOSURE, LEAF_CELL, STEM, THUNK, WORD } from '../../layout';
import { makeHeader } from '../heap/cells';
import { addTemplate, internShape } from './code-space';
import { abandon, bodyWords, OperandList, heapWords, isAbandoned, pushedWords, slotWords } from './operand-lists';
import { RESUME } from '../heap/frames';
import { isStatic, Node, nodeAt, Role } from './graph';
import { controlAfter } from './partition';
import { FREE_REGISTER, MAX_SLOTS, Operand, operand, SLOT_REGISTERS, TREE_REGISTER } from './templates';

function constant(word: usize): Operand {
  return operand(0, word);
}

function cellOf(reference: usize): Operand {
  return isStatic(reference) ? constant(reference) : nodeAt(reference).cell;
}

function nextAddress(cells: OperandList): Operand {
  return operand(FREE_REGISTER, cells.length * WORD);
}

function plainHeader(node: Node): Operand {
  return constant(makeHeader(node.kind, node.kind == STEM ? 1 : 2, 0));
}

/** Adds a node to the body of `owner`'s shape if it is theirs, and to its slots if not. */
function capture(reference: usize, owner: usize): Operand {
  if (isStatic(reference)) return constant(reference);
  if (nodeAt(owner).role == Role.Frame && reference == nodeAt(owner).awaited) return operand(TREE_REGISTER, 0);
  const node = nodeAt(reference);
  if (node.capturedBy == owner) return node.captured;
  node.capturedBy = owner;

  if (node.owner != owner) {
    node.captured = operand(SLOT_REGISTERS + slotWords.length * WORD, 0);
    slotWords.add(node.cell);
  } else {
    const left = capture(node.left, owner);
    const right = node.kind == STEM ? constant(LEAF_CELL) : capture(node.right, owner);
    node.captured = nextAddress(bodyWords);
    bodyWords.add(plainHeader(node));
    bodyWords.add(left);
    bodyWords.add(right);
  }
  return node.captured;
}

/** Returns the header for a cell or frame that stands for this node, and leaves its slots in `slotWords`. */
function takeShape(reference: usize, kind: i32): Operand {
  slotWords.length = bodyWords.length = 0;
  const root = capture(reference, reference);
  // The collector and updates need a slot to write to.
  if (slotWords.length == 0) slotWords.add(constant(LEAF_CELL));
  if (slotWords.length > MAX_SLOTS) abandon();
  return isAbandoned() ? 0 : constant(makeHeader(kind, slotWords.length, internShape(root, bodyWords)));
}

function emitCell(reference: usize): void {
  const node = nodeAt(reference);
  const address = nextAddress(heapWords);
  if (node.role == Role.Cell && node.kind != APPLY) {
    heapWords.add(plainHeader(node));
    heapWords.add(cellOf(node.left));
    if (node.kind != STEM) heapWords.add(cellOf(node.right));
  } else {
    heapWords.add(takeShape(reference, node.role == Role.Closure ? CLOSURE : node.role == Role.Call ? CALL : THUNK));
    for (let index = 0; index < slotWords.length; index++) heapWords.add(slotWords.at(index));
  }
  node.cell = address;
}

/** Children first, so that each cell's slots are known. */
function emitCells(listed: usize): void {
  if (listed == 0) return;
  const node = nodeAt(listed);
  emitCells(node.nextListed);
  if (node.role == Role.Cell || node.role == Role.Closure || node.role == Role.Call) emitCell(listed);
}

/** Pushes the frames and arguments on the way from the root to the cell that is evaluated next, and returns that. */
function emitPushes(control: usize): Operand {
  for (; cellOf(control) == 0; control = controlAfter(nodeAt(control))) {
    if (nodeAt(control).role == Role.Push) pushedWords.add(cellOf(nodeAt(control).right));
    else {
      const header = takeShape(control, i32(RESUME));
      for (let index = slotWords.length - 1; index >= 0; index--) pushedWords.add(slotWords.at(index));
      pushedWords.add(header);
    }
  }
  return cellOf(control);
}

/** Returns the template's address, or 0 if it was abandoned. */
export function emit(root: usize): usize {
  heapWords.length = pushedWords.length = 0;
  if (cellOf(root) == 0) emitCells(root);
  const next = emitPushes(root);
  return isAbandoned() ? 0 : addTemplate(next, heapWords, pushedWords);
}
