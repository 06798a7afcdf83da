// Turns a hot template into a WebAssembly function. The templates that usually follow it are inlined, so that the calls
// and frames between them stay in registers. Before each of those it makes the reducer's checks, so that a run takes the
// same steps whether it is compiled or not.

import { CALL, FORK, HOT_FORK, INDIRECT, KIND_MASK, LEAF, STEM, WORD } from '../../layout';
import { beginFunction, endFunction, Op, put, putAccess, putBlock, putConstant, putWith } from './assembler';
import { slotBytes } from '../heap/cells';
import { RESUME, TAG_MASK } from '../heap/frames';
import {
  bind,
  countVariables,
  inLocal,
  loaded,
  Local,
  lookUp,
  newLocal,
  putMachineStore,
  putStore,
  putValue,
  resetLocals,
  SCOPE_BYTES,
} from './locals';
import { Machine, machine, NODES, REGISTERS } from '../heap/memory';
import {
  ARGUMENT_REGISTERS,
  constantAt,
  FREE_REGISTER,
  Operand,
  OPERAND_BYTES,
  registerAt,
  RESUME_ENTRIES,
  shapeOf,
  SLOT_REGISTERS,
  Template,
  TREE_REGISTER,
} from '../specialize/templates';

/** What a function writes is at most this, or its first template. Each template counts for a few words more. */
const MAX_INLINED_WORDS = 200;
const WORDS_PER_TEMPLATE = 10;
/** A template is inlined if it has run at least this share as often as the first. */
const INLINED_SHARE = 8;

let wordsLeft = 0;
let minRuns: u32 = 0;

function wordsOf(template: Template): i32 {
  return i32(template.heapBytes + template.pushedBytes) / WORD + WORDS_PER_TEMPLATE;
}

/** The template at this entry of a header's shape if it is to be inlined, or 0. */
function successor(header: u32, entry: i32): usize {
  const address = load<usize>(shapeOf(header).entry(entry));
  const template = changetype<Template>(address);
  if (address == 0 || !template.isSite || template.runs < minRuns || wordsOf(template) > wordsLeft) return 0;
  wordsLeft -= wordsOf(template);
  return address;
}

function putIfFuelLasts(): void {
  putWith(Op.LocalGet, Local.Fuel);
  putConstant(0);
  put(Op.AtLeastSigned);
  putBlock(Op.If);
}

function putUnlessMemoized(template: usize, scope: usize, free: i32, top: i32): void {
  putConstant(0);
  putAccess(Op.LoadByte, template + offsetof<Template>('isMemoized'));
  put(Op.IsZero);
  putBlock(Op.If);
  putTemplate(changetype<Template>(template), scope, free, top);
  put(Op.End);
}

function bindTree(template: Template, scope: usize, tree: u32): void {
  for (let index = 0; index < template.inputCount; index++) {
    const register = i32(template.inputAt(index) - REGISTERS);
    if (register == TREE_REGISTER) bind(scope, register, inLocal(tree, 0));
    else if (register < ARGUMENT_REGISTERS) bind(scope, register, loaded(tree, register - TREE_REGISTER));
  }
}

/** Follows indirections from a cell. Returns the local that holds where they end, and leaves its kind in `Local.Kind`. */
function putResolve(cell: Operand): u32 {
  const local = newLocal();
  putValue(cell);
  putWith(Op.LocalSet, local);
  putBlock(Op.Loop);
  putWith(Op.LocalGet, local);
  putAccess(Op.LoadByte, 0);
  putWith(Op.LocalTee, Local.Kind);
  putConstant(INDIRECT);
  put(Op.Equal);
  putBlock(Op.If);
  putWith(Op.LocalGet, local);
  putAccess(Op.Load, WORD);
  putWith(Op.LocalSet, local);
  putWith(Op.Branch, 1);
  put(Op.End);
  put(Op.End);
  return local;
}

/** Goes straight on with a frame that has not been pushed, if the cell that it waits for is a tree already. */
function putBranches(frame: usize, scope: usize, awaited: Operand, free: i32, top: i32): void {
  const header = constantAt(frame);
  const onFork = successor(header, RESUME_ENTRIES + FORK);
  const onStem = successor(header, RESUME_ENTRIES + STEM);
  const onLeaf = successor(header, RESUME_ENTRIES + LEAF);
  if ((onFork | onStem | onLeaf) == 0) return;
  const inner = scope + SCOPE_BYTES;
  for (let offset: usize = 0; offset < slotBytes(header); offset += WORD) {
    bind(inner, SLOT_REGISTERS + offset, lookUp(scope, frame - (offset / WORD + 1) * OPERAND_BYTES));
  }
  putIfFuelLasts();
  const tree = putResolve(awaited);
  for (let kind = FORK; kind >= LEAF; kind--) {
    const template = kind == FORK ? onFork : kind == STEM ? onStem : onLeaf;
    if (template == 0) continue;
    putValue(inLocal(Local.Kind, -kind));
    putConstant(kind == FORK ? HOT_FORK - FORK + 1 : 1);
    put(Op.BelowUnsigned);
    putBlock(Op.If);
    bindTree(changetype<Template>(template), inner, tree);
    putUnlessMemoized(template, inner, free, top);
    put(Op.End);
  }
  put(Op.End);
}

/** Goes straight on with a call that has not been written. */
function putCall(callee: usize, call: usize, scope: usize, free: i32, top: i32): void {
  const inner = scope + SCOPE_BYTES;
  for (let offset: usize = 0; offset < slotBytes(constantAt(call)); offset += WORD) {
    bind(inner, SLOT_REGISTERS + offset, lookUp(scope, call + (offset / WORD + 1) * OPERAND_BYTES));
  }
  putIfFuelLasts();
  putUnlessMemoized(callee, inner, free, top);
  put(Op.End);
}

/** The operand of a template's word at this offset, where the pushes follow the heap words. */
function wordAt(template: Template, offset: i32): usize {
  return template.operands + (offset / WORD) * OPERAND_BYTES;
}

function putWords(template: Template, scope: usize, from: i32, to: i32, free: i32, top: i32): void {
  const heapBytes = i32(template.heapBytes);
  for (let offset = from; offset < to; offset += WORD) {
    const value = lookUp(scope, wordAt(template, offset));
    if (offset < heapBytes) putStore(Local.Free, free + offset, value);
    else putStore(Local.Top, top - (offset - heapBytes) - WORD, value);
  }
}

/** Whether it goes on with a call, and that is the last cell that it writes. */
function endsInCall(template: Template): bool {
  const next = changetype<usize>(template);
  if (registerAt(next) != FREE_REGISTER) return false;
  const header = constantAt(wordAt(template, constantAt(next)));
  return (header & KIND_MASK) == CALL && constantAt(next) + WORD + slotBytes(header) == template.heapBytes;
}

/** `free` and `top` are how far those have moved since the function began. Every path through this returns. */
function putTemplate(template: Template, scope: usize, free: i32, top: i32): void {
  bind(scope, FREE_REGISTER, inLocal(Local.Free, free));
  putValue(inLocal(Local.Fuel, -template.steps));
  putWith(Op.LocalSet, Local.Fuel);

  const heapBytes = i32(template.heapBytes);
  const pushedBytes = i32(template.pushedBytes);
  const bytes = heapBytes + pushedBytes;
  const next = changetype<usize>(template);
  const frame = wordAt(template, bytes - WORD);
  if (endsInCall(template)) {
    const callAt = i32(constantAt(next));
    const call = wordAt(template, callAt);
    putWords(template, scope, 0, callAt, free, top);
    putWords(template, scope, heapBytes, bytes, free, top);
    const callee = successor(constantAt(call), 0);
    if (callee != 0) putCall(callee, call, scope, free + callAt, top - pushedBytes);
    putWords(template, scope, callAt, heapBytes, free, top);
  } else if (registerAt(next) != FREE_REGISTER && pushedBytes > 0 && (constantAt(frame) & TAG_MASK) == RESUME) {
    const frameAt = bytes - WORD - i32(slotBytes(constantAt(frame)));
    putWords(template, scope, 0, frameAt, free, top);
    putBranches(frame, scope, lookUp(scope, next), free + heapBytes, top - (frameAt - heapBytes));
    putWords(template, scope, frameAt, bytes, free, top);
  } else putWords(template, scope, 0, bytes, free, top);

  putMachineStore(offsetof<Machine>('free'), inLocal(Local.Free, free + heapBytes));
  putMachineStore(offsetof<Machine>('top'), inLocal(Local.Top, top - pushedBytes));
  putMachineStore(offsetof<Machine>('fuel'), inLocal(Local.Fuel, 0));
  putValue(lookUp(scope, next));
  put(Op.Return);
}

/** Writes the function for a template. It finds its inputs in the current cell and on the stack. */
export function putFunction(template: Template): void {
  const begun = beginFunction();
  resetLocals();
  wordsLeft = MAX_INLINED_WORDS - wordsOf(template);
  minRuns = template.runs / INLINED_SHARE;
  putConstant(0);
  putAccess(Op.Load, changetype<usize>(machine) + offsetof<Machine>('fuel'));
  putWith(Op.LocalSet, Local.Fuel);

  // No template is being specialised meanwhile, so the nodes' memory is free.
  const scope = NODES;
  const isResumed = template.frameBytes != 0;
  bindTree(template, scope, Local.Cell);
  for (let index = 0; index < template.inputCount; index++) {
    const register = i32(template.inputAt(index) - REGISTERS);
    const slot = register - SLOT_REGISTERS;
    if (register < ARGUMENT_REGISTERS) continue;
    if (register < SLOT_REGISTERS) bind(scope, register, loaded(Local.Top, register - ARGUMENT_REGISTERS));
    else if (slot == 0 && !isResumed) bind(scope, register, inLocal(Local.FirstSlot, 0));
    else bind(scope, register, loaded(isResumed ? Local.Top : Local.Cell, slot + WORD));
  }
  putTemplate(template, scope, 0, i32(template.frameBytes + template.poppedBytes));
  endFunction(begun, countVariables());
}
