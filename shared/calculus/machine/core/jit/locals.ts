// The values in a compiled function: each is a constant, or a local plus a constant.

import { WORD } from '../../layout';
import { Op, put, putAccess, putConstant, putWith } from './assembler';
import { machine } from '../heap/memory';
import {
  constantAt,
  MAX_SLOTS,
  Operand,
  operand,
  OPERAND_BYTES,
  registerAt,
  SLOT_REGISTERS,
} from '../specialize/templates';

/** The function's parameters, and then its own variables. It returns the next cell and leaves the rest in `machine`. */
export enum Local {
  Cell,
  /** The cell's first slot, which an update has overwritten. */
  FirstSlot,
  Free,
  Top,
  Fuel,
  Kind,
  FirstTemporary,
}
export const PARAMETERS: u32 = Local.Fuel;

/** A scope says for each register what it holds: an operand whose register is a local's index plus one. */
export const SCOPE_BYTES: usize = (SLOT_REGISTERS / WORD + MAX_SLOTS) * OPERAND_BYTES;

let localCount: u32 = 0;

export function resetLocals(): void {
  localCount = Local.FirstTemporary;
}

export function countVariables(): u32 {
  return localCount - PARAMETERS;
}

export function newLocal(): u32 {
  return localCount++;
}

export function inLocal(local: u32, plus: usize): Operand {
  return operand(local + 1, plus);
}

export function bind(scope: usize, register: usize, value: Operand): void {
  store<Operand>(scope + (register / WORD) * OPERAND_BYTES, value);
}

export function lookUp(scope: usize, at: usize): Operand {
  if (registerAt(at) == 0) return operand(0, constantAt(at));
  return load<Operand>(scope + (registerAt(at) / WORD) * OPERAND_BYTES) + operand(0, constantAt(at));
}

export function putValue(value: Operand): void {
  const local = u32(value);
  const plus = i32(value >> 32);
  if (local != 0) putWith(Op.LocalGet, local - 1);
  if (local == 0 || plus != 0) putConstant(plus);
  if (local != 0 && plus != 0) put(Op.Add);
}

/** Stores a value at a local plus an offset, which may be negative. */
export function putStore(local: Local, offset: i32, value: Operand): void {
  putValue(inLocal(local, min(offset, 0)));
  putValue(value);
  putAccess(Op.Store, max(offset, 0));
}

export function putMachineStore(field: usize, value: Operand): void {
  putConstant(0);
  putValue(value);
  putAccess(Op.Store, changetype<usize>(machine) + field);
}

export function loaded(local: u32, offset: usize): Operand {
  putWith(Op.LocalGet, local);
  putAccess(Op.Load, offset);
  putWith(Op.LocalSet, localCount);
  return inLocal(localCount++, 0);
}
