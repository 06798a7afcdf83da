// A site is a template whose inputs are known, so that it can be memoised and compiled. The sites of a run form a ring.

import { WORD } from '../../layout';
import { allocateCode } from './code-space';
import { SCRATCH } from '../heap/memory';
import { FREE_REGISTER, OPERAND_BYTES, registerAt, Template } from './templates';

const MAX_INPUTS = 32;

/** The site that last had its turn. */
let ring: usize = 0;
let siteCount = 0;

export function resetSites(): void {
  ring = 0;
  siteCount = 0;
}

export function countSites(): i32 {
  return siteCount;
}

export function nextSite(): Template {
  ring = changetype<Template>(ring).nextInRing;
  return changetype<Template>(ring);
}

/** Lists a register in the scratch memory, unless it is there, and returns the new count. */
function addInput(count: i32, register: u32): i32 {
  if (register <= u32(FREE_REGISTER)) return count;
  for (let index = 0; index < count; index++) if (load<u8>(SCRATCH + index) == register / WORD) return count;
  store<u8>(SCRATCH + count, register / WORD);
  return count + 1;
}

/** Makes a new template a site, unless it reads too many registers. */
export function addSite(template: Template): void {
  const address = changetype<usize>(template);
  const end = template.operands + ((template.heapBytes + template.pushedBytes) / WORD) * OPERAND_BYTES;
  let count = addInput(0, registerAt(address));
  for (let at = template.operands; at < end; at += OPERAND_BYTES) count = addInput(count, registerAt(at));
  template.inputs = count > MAX_INPUTS ? 0 : allocateCode((count + WORD) & ~(WORD - 1));
  if (!template.isSite) return;
  memory.copy(template.inputs, SCRATCH, count);
  template.inputCount = count;
  if (siteCount++ == 0) ring = template.nextInRing = address;
  template.nextInRing = changetype<Template>(ring).nextInRing;
  changetype<Template>(ring).nextInRing = address;
}
