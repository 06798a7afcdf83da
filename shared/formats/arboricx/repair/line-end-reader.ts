import type { Search } from './search';

export const CR = 0x0d;
export const LF = 0x0a;

/** Copies a file whose line ends became CRLF, piece by piece, and leaves out the carriage returns that were added. */
export class LineEndReader {
  private read = 0;
  written = 0;

  constructor(
    private readonly input: Uint8Array,
    readonly output: Uint8Array,
  ) {}

  /**
   * Writes the next `length` bytes in each way that they may have been: one kind of converter leaves a CR LF of the
   * original alone, so any line end may have to keep its CR. Yields whether there is a choice at all.
   * To accept a reading, leave the loop.
   */
  *readings(length: number, search: Search): Generator<boolean> {
    const [read, written] = [this.read, this.written];
    const lineEnds = this.copy(length, []);
    if (lineEnds.isWhole) yield lineEnds.count > 0;
    for (const kept of choices(lineEnds.count)) {
      if (search.isSpent) break;
      search.spend(length);
      [this.read, this.written] = [read, written];
      if (this.copy(length, kept).isWhole) yield true;
    }
    [this.read, this.written] = [read, written];
  }

  /** For bytes that no digest covers, where every line end is taken to have been LF. */
  skipTo(offset: number): void {
    this.copy(offset - this.written, []);
  }

  /** `kept` counts line ends from 0, ascending. Gives how many there were, and whether the input was long enough. */
  private copy(length: number, kept: readonly number[]): { count: number; isWhole: boolean } {
    const { input, output } = this;
    const end = this.written + length;
    let { read, written } = this;
    let lineEnds = 0;
    for (let next = 0; written < end && read < input.length;) {
      if (input[read] === CR && input[read + 1] === LF) {
        if (kept[next] === lineEnds++) next++;
        else read++;
      }
      output[written++] = input[read++]!;
    }
    [this.read, this.written] = [read, written];
    return { count: lineEnds, isWhole: written === end };
  }
}

/** The non-empty sets of line ends: single ones, as chance makes them, then runs, as in a text, then the rest by size. */
function* choices(count: number): Generator<number[]> {
  const run = (first: number, size: number) => Array.from({ length: size }, (_, i) => first + i);
  for (let first = 0; first < count; first++) yield [first];
  for (let size = count; size > 1; size--) for (let first = 0; first + size <= count; first++) yield run(first, size);
  for (let size = 2; size < count; size++) {
    for (let set = run(0, size); ;) {
      if (set[size - 1]! - set[0]! >= size) yield set;
      const moved = set.findLastIndex((member, i) => member < count - size + i);
      if (moved < 0) break;
      set = [...set.slice(0, moved), ...run(set[moved]! + 1, size - moved)];
    }
  }
}
