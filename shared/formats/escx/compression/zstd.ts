// Zstandard (RFC 8878) without dictionaries. It is our own so that every copy passes the cap in `Output`: fzstd, the
// usual portable decoder, allocates the window that a frame declares and does not bound the copying in a block.
import { checkFrameSize, forEachFrame, Input } from './input';
import { CorruptData, MissingContext, NeedsDictionary, type Output } from './output';
import { BackwardBits, FseTable, HuffmanTable } from './zstd-entropy';

const MAGIC = 0xfd2fb528;
const MAX_BLOCK_BYTES = 128 * 1024;
const FLAG = { checksum: 0x04, reserved: 0x08, singleSegment: 0x20 };
/** Blocks, literals and code tables each come in these four kinds. */
const KIND = { plain: 0, run: 1, coded: 2, repeated: 3 };

const times = (count: number, value: number) => Array<number>(count).fill(value);

/** A length is the baseline of its code plus some extra bits. Each baseline starts where the one before ends. */
function lengthCodes(first: number, extraBits: readonly number[]) {
  let next = first;
  const baselines = extraBits.map((count) => (next += 2 ** count) - 2 ** count);
  return (code: number, bits: BackwardBits) => baselines[code]! + bits.read(extraBits[code]!);
}
const readLiteralLength = lengthCodes(0, [
  ...times(16, 0),
  1,
  1,
  1,
  1,
  2,
  2,
  3,
  3,
  4,
  6,
  7,
  8,
  9,
  10,
  11,
  12,
  13,
  14,
  15,
  16,
]);
const readMatchLength = lengthCodes(3, [
  ...times(32, 0),
  1,
  1,
  1,
  1,
  2,
  2,
  3,
  3,
  4,
  4,
  5,
  7,
  8,
  9,
  10,
  11,
  12,
  13,
  14,
  15,
  16,
]);

/** For literal lengths, offsets and match lengths, in the order of their tables. */
const ALPHABETS = [
  {
    symbolCount: 36,
    maxAccuracy: 9,
    predefined: new FseTable(
      [4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)],
      6,
    ),
  },
  {
    symbolCount: 32,
    maxAccuracy: 8,
    predefined: new FseTable([...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)], 5),
  },
  {
    symbolCount: 53,
    maxAccuracy: 9,
    predefined: new FseTable([1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)], 6),
  },
];

export function expandZstd(data: Uint8Array, output: Output): void {
  forEachFrame(data, new Map([[MAGIC, (input: Input) => new Frame(output).expand(input)]]));
}

/** What the blocks of one frame hand on to each other. */
class Frame {
  private readonly start: number;
  private readonly recentOffsets = [1, 4, 8];
  private tables: readonly FseTable[] = [];
  private huffman: HuffmanTable | undefined;

  constructor(private readonly output: Output) {
    this.start = output.length;
  }

  expand(input: Input): void {
    const flags = input.integer(1);
    if (flags & FLAG.reserved) throw new CorruptData('sets a reserved bit in its frame header');
    const isSingleSegment = (flags & FLAG.singleSegment) !== 0;
    if (!isSingleSegment) input.skip(1); // The window size. All output is kept, so none is needed.
    const dictionary = input.integer((1 << (flags & 3)) >> 1);
    const sizeBytes = flags >> 6 === 0 ? Number(isSingleSegment) : 1 << (flags >> 6);
    const declared = sizeBytes === 0 ? undefined : input.integer(sizeBytes) + (sizeBytes === 2 ? 256 : 0);

    for (let isLast = false; !isLast;) {
      const head = input.integer(3);
      isLast = (head & 1) === 1;
      const [kind, size] = [(head >> 1) & 3, blockSized(head >> 3)];
      // Without its dictionary, only the framing can be checked.
      if (dictionary !== 0 && kind === KIND.coded) input.skip(size);
      else this.expandBlock(input, kind, size);
    }
    if (flags & FLAG.checksum) input.skip(4);
    if (dictionary !== 0) throw new NeedsDictionary(dictionary);
    checkFrameSize(declared, this.output.length - this.start);
  }

  private expandBlock(input: Input, kind: number, size: number): void {
    if (kind === KIND.plain) this.output.append(input.take(size));
    else if (kind === KIND.run) this.output.fill(input.integer(1), size);
    else if (kind === KIND.coded) {
      const block = new Input(input.take(size));
      const before = this.output.length;
      this.runSequences(block, this.readLiterals(block));
      blockSized(this.output.length - before);
    } else throw new CorruptData('has a block of the reserved type');
  }

  private readLiterals(block: Input): Uint8Array {
    const first = block.integer(1);
    const kind = first & 3;
    const format = (first >> 2) & 3;
    if (kind === KIND.plain || kind === KIND.run) {
      const count = blockSized(format % 2 === 0 ? first >> 3 : (first >> 4) + 16 * block.integer((format + 1) / 2));
      return kind === KIND.plain ? block.take(count) : new Uint8Array(count).fill(block.integer(1));
    }
    const sizeBytes = Math.max(format + 1, 2);
    const sizes = (first >> 4) + 16 * block.integer(sizeBytes);
    const scale = 2 ** (4 * sizeBytes + 2);
    const coded = new Input(block.take(Math.floor(sizes / scale)));
    const literals = new Uint8Array(blockSized(sizes % scale));
    if (kind === KIND.coded) this.huffman = new HuffmanTable(coded);
    if (!this.huffman) throw new MissingContext('repeats a code table before it has one');

    const leadingStreams = format === 0 ? [] : [coded.integer(2), coded.integer(2), coded.integer(2)];
    const share = Math.ceil(literals.length / 4);
    for (const [i, size] of leadingStreams.entries()) {
      this.huffman.decode(coded.take(size), literals.subarray(i * share, (i + 1) * share));
    }
    this.huffman.decode(coded.take(coded.remaining), literals.subarray(leadingStreams.length * share));
    return literals;
  }

  /** Each sequence is some literals, then a copy of earlier output. */
  private runSequences(block: Input, literals: Uint8Array): void {
    const { output } = this;
    const count = readSequenceCount(block);
    let used = 0;
    if (count > 0) {
      const [literalCodes, offsetCodes, matchCodes] = this.readTables(block) as [FseTable, FseTable, FseTable];
      const bits = new BackwardBits(block.take(block.remaining));
      let literalState = bits.read(literalCodes.accuracy);
      let offsetState = bits.read(offsetCodes.accuracy);
      let matchState = bits.read(matchCodes.accuracy);
      for (let left = count; left > 0; left--) {
        const offsetBits = offsetCodes.symbols[offsetState]!;
        const offsetValue = 2 ** offsetBits + bits.read(offsetBits);
        const matchLength = readMatchLength(matchCodes.symbols[matchState]!, bits);
        const literalLength = readLiteralLength(literalCodes.symbols[literalState]!, bits);
        output.append(literals, used, literalLength);
        used += literalLength;
        output.repeat(this.resolveOffset(offsetValue, literalLength), matchLength, this.start);
        if (left === 1) break;
        literalState = literalCodes.next(literalState, bits);
        matchState = matchCodes.next(matchState, bits);
        offsetState = offsetCodes.next(offsetState, bits);
      }
      bits.finish();
    }
    if (block.remaining > 0) throw new CorruptData('has bytes left over in a block');
    output.append(literals, used, literals.length - used);
  }

  private readTables(block: Input): readonly FseTable[] {
    const kinds = block.integer(1);
    if (kinds & 3) throw new CorruptData('sets a reserved bit in a block');
    return (this.tables = ALPHABETS.map(({ symbolCount, maxAccuracy, predefined }, i) => {
      const kind = (kinds >> (6 - 2 * i)) & 3;
      if (kind === KIND.plain) return predefined;
      if (kind === KIND.coded) return FseTable.read(block, maxAccuracy, symbolCount);
      if (kind === KIND.run) {
        const symbol = block.integer(1);
        if (symbol >= symbolCount) throw new CorruptData('has a length or offset code that does not exist');
        return FseTable.ofOneSymbol(symbol);
      }
      const previous = this.tables[i];
      if (!previous) throw new MissingContext('repeats a code table before it has one');
      return previous;
    }));
  }

  /** Values 1 to 3 pick a recent offset, shifted by one after no literals (3.1.1.5). */
  private resolveOffset(value: number, literalLength: number): number {
    const recent = this.recentOffsets;
    const rank = value > 3 ? 3 : value - (literalLength === 0 ? 0 : 1);
    const offset = value > 3 ? value - 3 : (recent[rank] ?? recent[0]! - 1);
    if (rank > 1) recent[2] = recent[1]!;
    if (rank > 0) recent[1] = recent[0]!;
    return (recent[0] = offset);
  }
}

function readSequenceCount(block: Input): number {
  const first = block.integer(1);
  if (first === 255) return block.integer(2) + 0x7f00;
  return first < 128 ? first : (first - 128) * 256 + block.integer(1);
}

function blockSized(size: number): number {
  if (size > MAX_BLOCK_BYTES) throw new CorruptData('has a block of more than 128 KiB');
  return size;
}
