import { endOf, type ByteRange, type Located } from './range';

/** Stops a decoder at the first read that its bytes cannot satisfy. Decoders catch it and report a finding. */
export class OutOfBytes extends Error {
  constructor(
    readonly what: string,
    readonly offset: number,
    readonly wanted: number,
    readonly available: number,
  ) {
    super(`${what} needs ${wanted} bytes, but ${available} are left`);
  }
}

/** Reads forward through one range of a file. Offsets are those of the whole file. */
export class Reader {
  offset: number;
  readonly end: number;
  private readonly view: DataView;

  constructor(
    private readonly file: Uint8Array,
    range: ByteRange = { offset: 0, length: file.length },
    private readonly littleEndian = false,
  ) {
    this.end = Math.min(endOf(range), file.length);
    this.offset = Math.min(range.offset, this.end);
    this.view = new DataView(file.buffer, file.byteOffset, file.byteLength);
  }

  get remaining(): number {
    return this.end - this.offset;
  }

  u8(what: string): Located<number> {
    return this.take(1, what, (at) => this.view.getUint8(at));
  }

  u16(what: string): Located<number> {
    return this.take(2, what, (at) => this.view.getUint16(at, this.littleEndian));
  }

  u32(what: string): Located<number> {
    return this.take(4, what, (at) => this.view.getUint32(at, this.littleEndian));
  }

  u64(what: string): Located<bigint> {
    return this.take(8, what, (at) => this.view.getBigUint64(at, this.littleEndian));
  }

  /** A view of the file, never a copy, so a declared length allocates nothing. */
  bytes(length: number, what: string): Located<Uint8Array> {
    return this.take(length, what, (at) => this.file.subarray(at, at + length));
  }

  private take<T>(length: number, what: string, read: (at: number) => T): Located<T> {
    const { offset } = this;
    if (length > this.remaining) throw new OutOfBytes(what, offset, length, this.remaining);
    this.offset += length;
    return { offset, length, value: read(offset) };
  }
}
