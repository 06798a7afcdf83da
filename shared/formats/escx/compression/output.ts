/** Compressed data that cannot be expanded. The message continues "The data …". */
export class CorruptData extends Error {}

/** It refers to bytes or tables that it does not hold, as sound data does when it was made with a dictionary. */
export class MissingContext extends CorruptData {}

/** Sound as far as can be told, but made with a dictionary. */
export class NeedsDictionary extends Error {
  constructor(id = 0) {
    super(`needs ${id === 0 ? 'a dictionary' : `dictionary ${id}`}, which the package does not hold`);
  }
}

export class OutputTooLarge extends Error {}

const FIRST_CAPACITY = 4096;
/** Below this, a loop is faster than a call. */
const SHORT_COPY = 32;

/** Grows with what is really written, never by what a header promises, and no further than `limit`. */
export class Output {
  length = 0;
  private buffer = new Uint8Array(0);

  constructor(private readonly limit: number) {}

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  append(source: Uint8Array, start = 0, count = source.length): void {
    if (start + count > source.length) throw new CorruptData('asks for more literal bytes than it holds');
    const at = this.extend(count);
    if (count > SHORT_COPY) this.buffer.set(source.subarray(start, start + count), at);
    else for (let i = 0; i < count; i++) this.buffer[at + i] = source[start + i]!;
  }

  fill(byte: number, count: number): void {
    const at = this.extend(count);
    this.buffer.fill(byte, at, at + count);
  }

  /** Copies from `distance` back, but from no earlier than `floor`. The copy may overlap what it writes. */
  repeat(distance: number, count: number, floor: number): void {
    if (distance < 1) throw new CorruptData('copies from a distance of 0');
    if (distance > this.length - floor) throw new MissingContext('refers to bytes before its start');
    const at = this.extend(count);
    const { buffer } = this;
    const from = at - distance;
    if (count <= SHORT_COPY) for (let i = 0; i < count; i++) buffer[at + i] = buffer[from + i]!;
    else
      for (let to = at; to < this.length; to += to - from)
        buffer.copyWithin(to, from, from + Math.min(to - from, this.length - to));
  }

  private extend(count: number): number {
    const at = this.length;
    const needed = at + count;
    if (needed > this.limit) throw new OutputTooLarge();
    if (needed > this.buffer.length) {
      const larger = new Uint8Array(Math.min(Math.max(needed, 2 * this.buffer.length, FIRST_CAPACITY), this.limit));
      larger.set(this.bytes);
      this.buffer = larger;
    }
    this.length = needed;
    return at;
  }
}
