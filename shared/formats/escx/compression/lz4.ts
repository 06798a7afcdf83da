import { checkFrameSize, forEachFrame, Input } from './input';
import { CorruptData, type Output } from './output';

const MAGIC = 0x184d2204;
const FLAG = { dictionary: 0x01, contentChecksum: 0x04, contentSize: 0x08, blockChecksum: 0x10, independent: 0x20 };
const STORED_BLOCK = 2 ** 31;
const SHORTEST_MATCH = 4;

/** Takes frames, or one bare block: no valid block starts like a frame, as that would be a match with nothing before it. */
export function expandLz4(data: Uint8Array, output: Output): void {
  const isFramed = data.length >= 4 && new Input(data).integer(4) === MAGIC;
  if (isFramed) forEachFrame(data, MAGIC, (input) => expandFrame(input, output));
  else expandBlock(new Input(data), output, 0);
}

function expandFrame(input: Input, output: Output): void {
  const start = output.length;
  const flags = input.integer(1);
  if (flags >> 6 !== 1) throw new CorruptData(`has frame version ${flags >> 6}; expected 1`);
  if (flags & FLAG.dictionary) throw new CorruptData('needs a dictionary, which the package does not hold');
  input.skip(1); // The largest block size.
  const declared = flags & FLAG.contentSize ? input.integer(8) : undefined;
  input.skip(1); // The header checksum.
  for (let head = input.integer(4); head !== 0; head = input.integer(4)) {
    const block = input.take(head % STORED_BLOCK);
    if (head >= STORED_BLOCK) output.append(block);
    else expandBlock(new Input(block), output, flags & FLAG.independent ? output.length : start);
    if (flags & FLAG.blockChecksum) input.skip(4);
  }
  if (flags & FLAG.contentChecksum) input.skip(4);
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
