// Where templates, shapes and constant trees are kept. Nothing here is collected: once it is full, nothing is added.

import { WORD } from '../../layout';
import { mix } from '../heap/cells';
import { abandon, OperandList, noWords } from './operand-lists';
import { BUCKETS, BUCKETS_END, CALLABLES, CODE, CODE_END, SHAPES, SHAPES_END } from '../heap/memory';
import { Operand, OPERAND_BYTES, SHAPE_BYTES, shapeNumbered, Template } from './templates';

const BUCKET_COUNT = u32(BUCKETS_END - BUCKETS) / WORD;
const MAX_SHAPES = u32(SHAPES_END - SHAPES) / SHAPE_BYTES;

let codeFree: usize = CODE;
let codeLimit: usize = CODE;
let shapeCount: u32 = 0;

export function resetCode(bytes: usize): void {
  if (shapeCount > 0) memory.fill(BUCKETS, 0, BUCKETS_END - BUCKETS);
  codeFree = CODE;
  codeLimit = CODE + min(bytes, CODE_END - CODE);
  shapeCount = 0;
}

export function isCodeSpaceFull(): bool {
  return codeFree == codeLimit;
}

/** The address of so many bytes, or 0. */
export function allocateCode(bytes: usize): usize {
  if (codeFree + bytes > codeLimit || shapeCount + 1 == MAX_SHAPES) {
    codeFree = codeLimit;
    abandon();
    return 0;
  }
  codeFree += bytes;
  return codeFree - bytes;
}

/** Returns the address of a new template that writes `heap` and pushes `pushes`, or 0. */
export function addTemplate(next: Operand, heap: OperandList, pushes: OperandList): usize {
  const address = allocateCode(offsetof<Template>() + heap.bytes + pushes.bytes);
  if (address == 0) return 0;
  const template = changetype<Template>(address);
  memory.fill(address, 0, offsetof<Template>());
  template.next = next;
  template.heapBytes = heap.length * WORD;
  template.pushedBytes = pushes.length * WORD;
  memory.copy(template.operands, heap.start, heap.bytes);
  memory.copy(template.operands + heap.bytes, pushes.start, pushes.bytes);
  return address;
}

function isBody(body: Template, root: Operand, cells: OperandList): bool {
  if (body.next != root || body.heapBytes != usize(cells.length * WORD)) return false;
  for (let index = 0; index < cells.length; index++) {
    if (load<Operand>(body.operands + index * OPERAND_BYTES) != cells.at(index)) return false;
  }
  return true;
}

/** The number of the shape with this body, or 0. Equal bodies are one shape, so a loop finds its own templates. */
export function internShape(root: Operand, cells: OperandList): u32 {
  let hash = mix(0, root);
  for (let index = 0; index < cells.length; index++) hash = mix(hash, cells.at(index));
  const bucket = BUCKETS + (u32(hash >> 40) % BUCKET_COUNT) * WORD;
  for (let number = load<u32>(bucket); number != 0; number = shapeNumbered(number).nextInBucket) {
    if (isBody(changetype<Template>(shapeNumbered(number).body), root, cells)) return number;
  }

  const body = addTemplate(root, cells, noWords);
  if (body == 0) return 0;
  const shape = shapeNumbered(++shapeCount);
  memory.fill(changetype<usize>(shape), 0, SHAPE_BYTES);
  memory.fill(CALLABLES + shapeCount * SHAPE_BYTES, 0, SHAPE_BYTES);
  shape.body = body;
  shape.nextInBucket = load<u32>(bucket);
  store<u32>(bucket, shapeCount);
  return shapeCount;
}
