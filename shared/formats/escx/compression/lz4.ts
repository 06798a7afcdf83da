import { checkFrameSize, forEachFrame, Input, isSkippable, type FrameReaders } from './input';
import { CorruptData, NeedsDictionary, type Output } from './output';

const MAGIC = 0x184d2204;
const LEGACY_MAGIC = 0x184c2102;
const FLAG = { dictionary: 0x01, contentChecksum: 0x04, contentSize: 0x08, blockChecksum: 0x10, independent: 0x20 };
const STORED_BLOCK = 2 ** 31;
const SHORTEST_MATCH = 4;

/** Takes frames, or one bare block. */
export function expandLz4(data: Uint8Array, output: Output): void {
  const readers: FrameReaders = new Map([
    [MAGIC, (input: Input) => expandFrame(input, output)],
    [LEGACY_MAGIC, (input: Input) => expandLegacyFrame(input, output)],
  ]);
  if (isFramed(new Input(data))) forEachFrame(data, readers);
  else expandBlock(new Input(data), output, 0);
}

function startsFrame(input: Input): boolean {
  const magic = input.peek() ?? 0;
  return magic === MAGIC || magic === LEGACY_MAGIC || isSkippable(magic);
}

/**
 * No valid block starts like a frame of data, as that would be a match with nothing before it. One can start like a
 * skippable frame, so that counts only if its length leads to another frame or to the end.
 */
function isFramed(input: Input): boolean {
  if (!isSkippable(input.peek() ?? 0)) return startsFrame(input);
  input.skip(4);
  const length = input.peek();
  if (length === undefined || 4 + length > input.remaining) return false;
  input.skip(4 + length);
  return input.remaining === 0 || startsFrame(input);
}

/** It has no end mark. No block is as long as a magic would say. */
function expandLegacyFrame(input: Input, output: Output): void {
  while (input.remaining > 0 && !startsFrame(input))
    expandBlock(new Input(input.take(input.integer(4))), output, output.length);
}

function expandFrame(input: Input, output: Output): void {
  const start = output.length;
  const flags = input.integer(1);
  if (flags >> 6 !== 1) throw new CorruptData(`has frame version ${flags >> 6}; expected 1`);
  input.skip(1); // The largest block size.
  const declared = flags & FLAG.contentSize ? input.integer(8) : undefined;
  const dictionary = flags & FLAG.dictionary ? input.integer(4) : undefined;
  input.skip(1); // The header checksum.
  for (let head = input.integer(4); head !== 0; head = input.integer(4)) {
    const block = input.take(head % STORED_BLOCK);
    if (head >= STORED_BLOCK) output.append(block);
    else if (dictionary === undefined)
      expandBlock(new Input(block), output, flags & FLAG.independent ? output.length : start);
    if (flags & FLAG.blockChecksum) input.skip(4);
  }
  if (flags & FLAG.contentChecksum) input.skip(4);
  if (dictionary !== undefined) throw new NeedsDictionary(dictionary);
  checkFrameSize(declared, output.length - start);
}

function expandBlock(input: Input, output: Output, floor: number): void {
  for (;;) {
    const token = input.integer(1);
    const literals = extendedLength(input, token >> 4);
    output.append(input.data, input.skip(literals), literals);
    if (input.remaining === 0) return;
    const distance = input.integer(2);
    output.repeat(distance, extendedLength(input, token & 15) + SHORTEST_MATCH, floor);
  }
}

function extendedLength(input: Input, nibble: number): number {
  let length = nibble;
  for (let more = nibble === 15; more;) {
    const byte = input.integer(1);
    length += byte;
    more = byte === 255;
  }
  return length;
}
