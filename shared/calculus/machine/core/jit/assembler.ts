// Writes WebAssembly in its binary format, as far as the compiler needs it.

import { MODULE } from '../heap/memory';

export enum Op {
  Loop = 0x03,
  If = 0x04,
  End = 0x0b,
  Branch = 0x0c,
  Return = 0x0f,
  LocalGet = 0x20,
  LocalSet = 0x21,
  LocalTee = 0x22,
  Load = 0x28,
  LoadByte = 0x2d,
  Store = 0x36,
  Const = 0x41,
  IsZero = 0x45,
  Equal = 0x46,
  BelowUnsigned = 0x49,
  AtLeastSigned = 0x4e,
  Add = 0x6a,
}

enum Section {
  Type = 1,
  Import = 2,
  Function = 3,
  Export = 7,
  Code = 10,
}

const MAGIC_AND_VERSION: u64 = 0x00000001_6d736100;
const I32 = 0x7f;
const NO_RESULT = 0x40;
const FUNCTION_TYPE = 0x60;
const FUNCTION_KIND = 0;
const MEMORY_KIND = 2;
const NO_MAXIMUM = 0;
const LETTER_M = 0x6d;
/** The functions are named by the characters from this one on, which keeps them in order. */
const FIRST_NAME = 0x40;
export const MAX_FUNCTIONS = 0x80 - FIRST_NAME;
/** A number that is filled in later is padded to this. */
const GAP_BYTES: usize = 3;

let end: usize = MODULE;

export function moduleBytes(): usize {
  return end - MODULE;
}

export function put(byte: i32): void {
  store<u8>(end++, byte);
}

function putUnsigned(value: u32): void {
  for (; value >= 0x80; value >>= 7) put(value | 0x80);
  put(value);
}

/** An instruction that takes an index or a depth. */
export function putWith(op: Op, index: u32): void {
  put(op);
  putUnsigned(index);
}

export function putConstant(value: i32): void {
  put(Op.Const);
  for (; value < -0x40 || value >= 0x40; value >>= 7) put(value | 0x80);
  put(value & 0x7f);
}

/** A load or store. */
export function putAccess(op: Op, offset: usize): void {
  put(op);
  put(0);
  putUnsigned(offset);
}

/** A loop or an if. */
export function putBlock(op: Op): void {
  put(op);
  put(NO_RESULT);
}

function leaveGap(): usize {
  end += GAP_BYTES;
  return end - GAP_BYTES;
}

function fillGap(gap: usize, value: u32): void {
  store<u8>(gap, value | 0x80);
  store<u8>(gap, (value >> 7) | 0x80, 1);
  store<u8>(gap, value >> 14, 2);
}

function fillSize(gap: usize): void {
  fillGap(gap, end - gap - GAP_BYTES);
}

function beginSection(section: Section, items: u32): usize {
  put(section);
  const size = leaveGap();
  putUnsigned(items);
  return size;
}

function putName(character: i32): void {
  put(1);
  put(character);
}

/**
 * Begins a module that imports the core's memory as "m" from "m", and exports `count` functions that take `parameters`
 * words and return one. Returns what `endModule` needs.
 */
export function beginModule(count: u32, parameters: u32): usize {
  store<u64>(MODULE, MAGIC_AND_VERSION);
  end = MODULE + sizeof<u64>();

  let size = beginSection(Section.Type, 1);
  put(FUNCTION_TYPE);
  putUnsigned(parameters);
  for (let index: u32 = 0; index < parameters; index++) put(I32);
  put(1);
  put(I32);
  fillSize(size);

  size = beginSection(Section.Import, 1);
  putName(LETTER_M);
  putName(LETTER_M);
  put(MEMORY_KIND);
  put(NO_MAXIMUM);
  putUnsigned(0);
  fillSize(size);

  size = beginSection(Section.Function, count);
  for (let index: u32 = 0; index < count; index++) put(0);
  fillSize(size);

  size = beginSection(Section.Export, count);
  for (let index: u32 = 0; index < count; index++) {
    putName(FIRST_NAME + index);
    put(FUNCTION_KIND);
    putUnsigned(index);
  }
  fillSize(size);

  return beginSection(Section.Code, count);
}

export function endModule(begun: usize): void {
  fillSize(begun);
}

/** Returns what `endFunction` needs. */
export function beginFunction(): usize {
  const size = leaveGap();
  put(1);
  leaveGap();
  put(I32);
  return size;
}

export function endFunction(begun: usize, locals: u32): void {
  put(Op.End);
  fillGap(begun + GAP_BYTES + 1, locals);
  fillSize(begun);
}
