// Writes the template that builds a partitioned graph.

import { APPLY, CALL, CLOSURE, LEAF_CELL, STEM, THUNK, WORD } from '../layout';
import { makeHeader } from './cells';
import { abandon, addTemplate, Draft, internShape, isAbandoned } from './code';
import { RESUME } from './frames';
import { isStatic, Node, nodeAt, Role } from './nodes';
import { controlAfter } from './partition';
import { FREE_REGISTER, MAX_SLOTS, Operand, operand, SLOT_REGISTERS, TREE_REGISTER } from './templates';

// The template, and the shape that is being taken.
const HEAP = 0;
const PUSHES = 1;
const BODY = 2;
const SLOTS = 3;

function constant(word: usize): Operand {
  return operand(0, word);
}

function cellOf(reference: usize): Operand {
  return isStatic(reference) ? constant(reference) : nodeAt(reference).cell;
}

function nextAddress(cells: Draft): Operand {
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
    const slots = Draft.numbered(SLOTS);
    node.captured = operand(SLOT_REGISTERS + slots.length * WORD, 0);
    slots.add(node.cell);
  } else {
    const body = Draft.numbered(BODY);
    const left = capture(node.left, owner);
    const right = node.kind == STEM ? constant(LEAF_CELL) : capture(node.right, owner);
    node.captured = nextAddress(body);
    body.add(plainHeader(node));
    body.add(left);
    body.add(right);
  }
  return node.captured;
}

/** Returns the header for a cell or frame that stands for this node, and leaves its slots in their draft. */
function takeShape(reference: usize, kind: i32): Operand {
  const slots = Draft.numbered(SLOTS);
  const body = Draft.numbered(BODY);
  slots.length = body.length = 0;
  const root = capture(reference, reference);
  // The collector and updates need a slot to write to.
  if (slots.length == 0) slots.add(constant(LEAF_CELL));
  if (slots.length > MAX_SLOTS) abandon();
  return isAbandoned() ? 0 : constant(makeHeader(kind, slots.length, internShape(root, body)));
}

function emitCell(reference: usize): void {
  const node = nodeAt(reference);
  const heap = Draft.numbered(HEAP);
  const slots = Draft.numbered(SLOTS);
  const address = nextAddress(heap);
  if (node.role == Role.Cell && node.kind != APPLY) {
    heap.add(plainHeader(node));
    heap.add(cellOf(node.left));
    if (node.kind != STEM) heap.add(cellOf(node.right));
  } else {
    heap.add(takeShape(reference, node.role == Role.Closure ? CLOSURE : node.role == Role.Call ? CALL : THUNK));
    for (let index = 0; index < slots.length; index++) heap.add(slots.at(index));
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
  const pushes = Draft.numbered(PUSHES);
  const slots = Draft.numbered(SLOTS);
  for (; cellOf(control) == 0; control = controlAfter(nodeAt(control))) {
    if (nodeAt(control).role == Role.Push) pushes.add(cellOf(nodeAt(control).right));
    else {
      const header = takeShape(control, i32(RESUME));
      for (let index = slots.length - 1; index >= 0; index--) pushes.add(slots.at(index));
      pushes.add(header);
    }
  }
  return cellOf(control);
}

/** Returns the template's address, or 0 if it was abandoned. */
export function emit(root: usize): usize {
  const heap = Draft.numbered(HEAP);
  const pushes = Draft.numbered(PUSHES);
  heap.length = pushes.length = 0;
  if (cellOf(root) == 0) emitCells(root);
  const next = emitPushes(root);
  return isAbandoned() ? 0 : addTemplate(next, heap, pushes);
}
