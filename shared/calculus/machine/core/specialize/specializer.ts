// Runs a shape on unknown inputs for as many steps as do not depend on them, and keeps the outcome as a template.

import {
  APPLY,
  CELL_BYTES,
  FORK_HEADER,
  HOT_FORK,
  INDIRECT,
  KIND_MASK,
  LEAF,
  LEAF_CELL,
  STEM,
  WORD,
} from '../../layout';
import { makeHeader } from '../heap/cells';
import { internShape, isCodeSpaceFull } from './code-space';
import { begin, noWords } from './operand-lists';
import { emit } from './emitter';
import { machine, NODES } from '../heap/memory';
import { newHole, newNode, NODE_BYTES, nodeAt, resetNodes } from './graph';
import { partition } from './partition';
import { addSite } from './sites';
import { indexStatics } from '../heap/static-index';
import { evaluate, reduceParts, isBudgetSpent, resetSteps, stepsTaken, unfold } from './symbolic';
import {
  ARGUMENT_REGISTERS,
  constantAt,
  FREE_REGISTER,
  MAX_SLOTS,
  operand,
  OPERAND_BYTES,
  registerAt,
  RESUME_ENTRIES,
  Shape,
  SHAPE_BYTES,
  SLOT_REGISTERS,
  Template,
  TREE_REGISTER,
} from './templates';

/** As many as fit in a header. */
const MAX_USES: u32 = 0xffff;
const REGISTER_COUNT = SLOT_REGISTERS / WORD + MAX_SLOTS;

// The first nodes are a hole for each register, and the next are the cells of the body in order.
function nodeNumbered(index: usize): usize {
  return NODES + index * NODE_BYTES;
}

function holeIn(register: u32): usize {
  return nodeNumbered(register / WORD);
}

function referenceAt(at: usize): usize {
  if (registerAt(at) == 0) return constantAt(at);
  if (registerAt(at) != FREE_REGISTER) return holeIn(registerAt(at));
  return nodeNumbered(REGISTER_COUNT + constantAt(at) / CELL_BYTES);
}

function instantiate(body: Template): usize {
  resetNodes();
  for (let index = 0; index < REGISTER_COUNT; index++) newHole(operand(index * WORD, 0));
  const end = body.operands + (body.heapBytes / WORD) * OPERAND_BYTES;
  for (let at = body.operands; at < end; at += (CELL_BYTES / WORD) * OPERAND_BYTES) {
    const kind = i32(constantAt(at) & KIND_MASK);
    newNode(kind, referenceAt(at + OPERAND_BYTES), kind == STEM ? 0 : referenceAt(at + 2 * OPERAND_BYTES));
  }
  return referenceAt(changetype<usize>(body));
}

function assumeTree(kind: i32): void {
  const tree = nodeAt(holeIn(TREE_REGISTER));
  if (kind == LEAF) tree.become(INDIRECT, LEAF_CELL, 0);
  else tree.become(kind, holeIn(TREE_REGISTER + WORD), holeIn(TREE_REGISTER + 2 * WORD));
}

/** About how many plain steps take as long as this template. */
function priceOf(template: Template): i32 {
  return 4 + i32(template.heapBytes + template.pushedBytes) / (4 * WORD);
}

function compile(shape: Shape, entry: i32): usize {
  if (isCodeSpaceFull()) return 0;
  begin();
  let root = instantiate(changetype<Template>(shape.body));
  const argumentCount = entry < RESUME_ENTRIES ? entry : 0;
  for (let index = 0; index < argumentCount; index++) {
    root = newNode(APPLY, root, holeIn(ARGUMENT_REGISTERS + index * WORD));
  }
  if (entry >= RESUME_ENTRIES) assumeTree(entry - RESUME_ENTRIES);

  resetSteps(true);
  unfold(evaluate(root));
  evaluate(root);
  if (isBudgetSpent()) return 0;
  reduceParts(root);

  const address = emit(partition(root));
  if (address == 0) return 0;
  const template = changetype<Template>(address);
  // Never free, so that whatever loops runs out of fuel.
  template.steps = max(min(stepsTaken(), priceOf(template)), 1);
  template.poppedBytes = argumentCount * WORD;
  template.entry = shape.entry(entry);
  addSite(template);
  return address;
}

/** Fills in the entry at this address. Failing a template, the shape's body hands the work to the plain rules. */
export function specialize(entry: usize): usize {
  const shape = changetype<Shape>(entry & ~(SHAPE_BYTES - 1));
  let template = compile(shape, (entry - shape.entry(0)) / WORD);
  if (template == 0) {
    template = shape.body;
    // The parts of a function that is too large tend to fail as well, so each failure raises the bar.
    machine.hotAfter = min(machine.hotAfter + machine.hotAfter / 4, MAX_USES);
    // Only a hot fork's body builds nothing. It is the fork itself, which has to cool or it would lead straight back.
    if (changetype<Template>(template).heapBytes == 0) store<u32>(constantAt(template), FORK_HEADER);
  }
  store<usize>(entry, template);
  return template;
}

/** Gives a warm fork a shape. The first time, the fork may instead turn out to be the equal of another. */
export function makeHot(fork: usize): void {
  if (indexStatics()) return;
  const shape = internShape(operand(0, fork), noWords);
  store<u32>(fork, shape == 0 ? FORK_HEADER : makeHeader(HOT_FORK, 2, shape));
}
