// The two entropy codes of Zstandard: finite state entropy (RFC 8878, 4.1) and Huffman (4.2).
import { Input } from './input';
import { CorruptData } from './output';

const MAX_HUFFMAN_BITS = 11;
const MAX_WEIGHT_ACCURACY = 6;
const MAX_WEIGHTS = 255;

const highestBit = (value: number) => 31 - Math.clz32(value);
const badTable = () => new CorruptData('has a malformed code table');

/** Up to 24 bits, the lowest of which is `position` bits into the data. Bits outside the data are zero. */
function bitsAt(data: Uint8Array, position: number, count: number): number {
  if (position < 0) return count + position > 0 ? bitsAt(data, 0, count + position) << -position : 0;
  const at = position >> 3;
  const word = (data[at] ?? 0) | ((data[at + 1] ?? 0) << 8) | ((data[at + 2] ?? 0) << 16) | ((data[at + 3] ?? 0) << 24);
  return (word >>> (position & 7)) & ((1 << count) - 1);
}

/** Streams are read from their end, where a set bit marks the start. */
export class BackwardBits {
  /** Negative once more was read than there is. */
  remaining: number;

  constructor(private readonly data: Uint8Array) {
    const last = data.at(-1);
    if (!last) throw new CorruptData('has a bit stream without an end mark');
    this.remaining = (data.length - 1) * 8 + highestBit(last);
  }

  peek(count: number): number {
    return bitsAt(this.data, this.remaining - count, count);
  }

  read(count: number): number {
    if (count > 24) return this.read(count - 16) * 0x10000 + this.read(16);
    return bitsAt(this.data, (this.remaining -= count), count);
  }

  finish(): void {
    if (this.remaining !== 0) throw new CorruptData('has a bit stream of the wrong length');
  }
}

/** For each state: its symbol, and how to find the next state. */
export class FseTable {
  readonly symbols: Uint8Array;
  private readonly bitCounts: Uint8Array;
  private readonly baselines: Uint16Array;

  /** `shares` sum to 2^accuracy, where -1 stands for a very rare symbol and counts as 1. */
  constructor(
    shares: readonly number[],
    readonly accuracy: number,
  ) {
    const size = 1 << accuracy;
    this.symbols = new Uint8Array(size);
    this.bitCounts = new Uint8Array(size);
    this.baselines = new Uint16Array(size);
    let commonStates = size;
    for (const [symbol, share] of shares.entries()) if (share === -1) this.symbols[--commonStates] = symbol;
    const step = (size >> 1) + (size >> 3) + 3;
    let state = 0;
    for (const [symbol, share] of shares.entries()) {
      for (let i = 0; i < share; i++) {
        this.symbols[state] = symbol;
        do state = (state + step) & (size - 1);
        while (state >= commonStates);
      }
    }
    const ranks = shares.map(Math.abs);
    for (state = 0; state < size; state++) {
      const rank = ranks[this.symbols[state]!]!++;
      const bitCount = (this.bitCounts[state] = accuracy - highestBit(rank));
      this.baselines[state] = (rank << bitCount) - size;
    }
  }

  static ofOneSymbol(symbol: number): FseTable {
    return new FseTable([...Array<number>(symbol).fill(0), 1], 0);
  }

  static read(input: Input, maxAccuracy: number, symbolCount: number): FseTable {
    const { data } = input;
    const start = input.offset * 8;
    const accuracy = bitsAt(data, start, 4) + 5;
    if (accuracy > maxAccuracy) throw badTable();
    const shares: number[] = [];
    let position = start + 4;
    for (let left = 1 << accuracy; left > 0;) {
      // Values run from 0 to left + 1. The codes that this leaves over let the smallest values save a bit.
      const width = highestBit(left + 1) + 1;
      const spare = (1 << width) - 2 - left;
      const short = bitsAt(data, position, width - 1);
      const long = bitsAt(data, position, width);
      const share = (short < spare || long === short ? short : long - spare) - 1;
      position += short < spare ? width - 1 : width;
      shares.push(share);
      left -= Math.abs(share);
      for (let zeros = share === 0 ? 3 : 0; zeros === 3 && shares.length <= symbolCount; position += 2) {
        zeros = bitsAt(data, position, 2);
        for (let i = 0; i < zeros; i++) shares.push(0);
      }
      if (shares.length > symbolCount) throw badTable();
    }
    input.skip(Math.ceil((position - start) / 8));
    return new FseTable(shares, accuracy);
  }

  next(state: number, bits: BackwardBits): number {
    return this.baselines[state]! + bits.read(this.bitCounts[state]!);
  }
}

export class HuffmanTable {
  private readonly width: number;
  private readonly symbols: Uint8Array;
  private readonly bitCounts: Uint8Array;

  constructor(input: Input) {
    const weights = readWeights(input);
    // The last weight is left out: it is the one that brings the total to a power of two.
    const total = weights.reduce((sum, weight) => sum + ((1 << weight) >> 1), 0);
    this.width = highestBit(total) + 1;
    const rest = (1 << this.width) - total;
    if (total === 0 || this.width > MAX_HUFFMAN_BITS || rest & (rest - 1)) throw badTable();
    weights.push(highestBit(rest) + 1);

    this.symbols = new Uint8Array(1 << this.width);
    this.bitCounts = new Uint8Array(1 << this.width);
    for (let weight = 1, start = 0; weight <= this.width; weight++) {
      for (let symbol = weights.indexOf(weight); symbol >= 0; symbol = weights.indexOf(weight, symbol + 1)) {
        const end = start + (1 << (weight - 1));
        this.symbols.fill(symbol, start, end);
        this.bitCounts.fill(this.width + 1 - weight, start, end);
        start = end;
      }
    }
  }

  decode(stream: Uint8Array, into: Uint8Array): void {
    const bits = new BackwardBits(stream);
    for (let i = 0; i < into.length && bits.remaining >= 0; i++) {
      const code = bits.peek(this.width);
      into[i] = this.symbols[code]!;
      bits.remaining -= this.bitCounts[code]!;
    }
    bits.finish();
  }
}

function readWeights(input: Input): number[] {
  const head = input.integer(1);
  if (head >= 128) {
    const count = head - 127;
    const nibbles = input.take(Math.ceil(count / 2));
    return Array.from({ length: count }, (_, i) => (nibbles[i >> 1]! >> (i % 2 === 0 ? 4 : 0)) & 15);
  }
  const packed = new Input(input.take(head));
  const table = FseTable.read(packed, MAX_WEIGHT_ACCURACY, MAX_HUFFMAN_BITS + 1);
  const bits = new BackwardBits(packed.take(packed.remaining));
  // Two states take turns. When one reads past the start, the other gives the last weight.
  let [state, other] = [bits.read(table.accuracy), bits.read(table.accuracy)];
  const weights: number[] = [];
  do {
    if (weights.push(table.symbols[state]!) >= MAX_WEIGHTS) throw badTable();
    [state, other] = [other, table.next(state, bits)];
  } while (bits.remaining >= 0);
  return [...weights, table.symbols[state]!];
}
