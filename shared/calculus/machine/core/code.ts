// Where templates, shapes and constant trees are kept. Nothing here is collected: once it is full, nothing is added.

import { STEM_HEADER, WARM_FORK_HEADER, WORD } from '../layout';
import { leftOf, rightOf, writeCell } from './cells';
import { BUCKETS, BUCKETS_END, CODE, CODE_END, DRAFTS, SHAPES, SHAPES_END } from './memory';
import { MAX_WORDS, Operand, OPERAND_BYTES, SHAPE_BYTES, shapeNumbered, Template } from './templates';

const BUCKET_COUNT = u32(BUCKETS_END - BUCKETS) / WORD / 2;
const MAX_SHAPES = u32(SHAPES_END - SHAPES) / SHAPE_BYTES;
const CONSTANT_BYTES = 4 * WORD;

let codeFree: usize = CODE;
let codeLimit: usize = CODE;
let shapeCount: u32 = 0;
let abandoned: bool = false;

export function resetCode(bytes: usize): void {
  if (shapeCount > 0) memory.fill(BUCKETS, 0, BUCKETS_END - BUCKETS);
  codeFree = CODE;
  codeLimit = CODE + min(bytes, CODE_END - CODE);
  shapeCount = 0;
}

/** Starts work on a template. Anything that does not fit abandons it, and whoever started it checks at the end. */
export function begin(): void {
  abandoned = isFull();
}

export function abandon(): void {
  abandoned = true;
}

export function isAbandoned(): bool {
  return abandoned;
}

export function isFull(): bool {
  return codeFree == codeLimit;
}

function take(bytes: usize): usize {
  if (codeFree + bytes > codeLimit || shapeCount + 1 == MAX_SHAPES) {
    codeFree = codeLimit;
    abandon();
    return 0;
  }
  codeFree += bytes;
  return codeFree - bytes;
}

/** A list of operands that is being written. */
@unmanaged
export class Draft {
  length: i32 = 0;

  static numbered(index: i32): Draft {
    return changetype<Draft>(DRAFTS + index * (MAX_WORDS + 1) * OPERAND_BYTES);
  }

  get start(): usize {
    return changetype<usize>(this) + OPERAND_BYTES;
  }

  get bytes(): usize {
    return this.length * OPERAND_BYTES;
  }

  at(index: i32): Operand {
    return load<Operand>(this.start + index * OPERAND_BYTES);
  }

  add(word: Operand): void {
    if (this.length == MAX_WORDS) abandon();
    else store<Operand>(this.start + this.length++ * OPERAND_BYTES, word);
  }
}

/** Returns the address of a new template that writes `heap` and pushes `pushes`, or 0. */
export function addTemplate(next: Operand, heap: Draft, pushes: Draft): usize {
  const address = take(offsetof<Template>() + heap.bytes + pushes.bytes);
  if (address == 0) return 0;
  const template = changetype<Template>(address);
  template.next = next;
  template.steps = 0;
  template.poppedBytes = 0;
  template.heapBytes = heap.length * WORD;
  template.pushedBytes = pushes.length * WORD;
  memory.copy(template.operands, heap.start, heap.bytes);
  memory.copy(template.operands + heap.bytes, pushes.start, pushes.bytes);
  return address;
}

function mix(hash: u64, word: u64): u64 {
  return rotl<u64>(hash ^ word, 29) * 0x1f4914f6cdd1d;
}

function bucketAt(table: u32, hash: u64): usize {
  return BUCKETS + (table * BUCKET_COUNT + (u32(hash >> 40) % BUCKET_COUNT)) * WORD;
}

function isBody(body: Template, root: Operand, cells: Draft): bool {
  if (body.next != root || body.heapBytes != usize(cells.length * WORD)) return false;
  for (let index = 0; index < cells.length; index++) {
    if (load<Operand>(body.operands + index * OPERAND_BYTES) != cells.at(index)) return false;
  }
  return true;
}

/** The number of the shape with this body, or 0. Equal bodies are one shape, which is how a loop finds its own templates. */
export function internShape(root: Operand, cells: Draft): u32 {
  let hash = mix(0, root);
  for (let index = 0; index < cells.length; index++) hash = mix(hash, cells.at(index));
  const bucket = bucketAt(0, hash);
  for (let number = load<u32>(bucket); number != 0; number = shapeNumbered(number).nextInBucket) {
    if (isBody(changetype<Template>(shapeNumbered(number).body), root, cells)) return number;
  }

  const body = addTemplate(root, cells, Draft.numbered(4));
  if (body == 0) return 0;
  const shape = shapeNumbered(++shapeCount);
  memory.fill(changetype<usize>(shape), 0, SHAPE_BYTES);
  shape.body = body;
  shape.nextInBucket = load<u32>(bucket);
  store<u32>(bucket, shapeCount);
  return shapeCount;
}

/** The static stem (when `right` is 0) or fork with these static children, or 0. */
export function internConstant(left: usize, right: usize): usize {
  const bucket = bucketAt(1, mix(mix(0, left), right));
  for (let cell = load<usize>(bucket); cell != 0; cell = load<usize>(cell, 3 * WORD)) {
    if (leftOf(cell) == left && rightOf(cell) == right) return cell;
  }
  const cell = take(CONSTANT_BYTES);
  if (cell == 0) return 0;
  writeCell(cell, right == 0 ? STEM_HEADER : WARM_FORK_HEADER, left, right);
  store<usize>(cell, load<usize>(bucket), 3 * WORD);
  store<usize>(bucket, cell);
  return cell;
}
