import { viewOf } from '../../../bytes/memory';
import { CorruptData } from './output';

const SKIPPABLE_FRAME = 0x184d2a50;

/** Unlike `Reader`, it makes no object for each read: there are several for every few bytes of output. */
export class Input {
  offset = 0;

  constructor(readonly data: Uint8Array) {}

  get remaining(): number {
    return this.data.length - this.offset;
  }

  /** Returns where the skipped bytes start. */
  skip(count: number): number {
    if (count > this.remaining) throw new CorruptData('ends too soon');
    return (this.offset += count) - count;
  }

  /** Little-endian. */
  integer(size: number): number {
    const start = this.skip(size);
    let value = 0;
    for (let i = size - 1; i >= 0; i--) value = value * 256 + this.data[start + i]!;
    return value;
  }

  /** The next four bytes as an integer, without moving on. Undefined when there are fewer. */
  peek(): number | undefined {
    return this.remaining < 4 ? undefined : viewOf(this.data).getUint32(this.offset, true);
  }

  take(count: number): Uint8Array {
    return this.data.subarray(this.skip(count), this.offset);
  }
}

export function isSkippable(magic: number): boolean {
  return magic >>> 4 === SKIPPABLE_FRAME >>> 4;
}

/** By the magic that opens the frame, the usual one first. */
export type FrameReaders = ReadonlyMap<number, (input: Input) => void>;

/** Zstandard and LZ4 frame their data alike: any number of frames, some of which are only there to be skipped. */
export function forEachFrame(data: Uint8Array, readers: FrameReaders): void {
  const input = new Input(data);
  const [usual = 0] = readers.keys();
  do {
    const found = input.integer(4);
    const expand = readers.get(found);
    if (expand) expand(input);
    else if (isSkippable(found)) input.skip(input.integer(4));
    else throw new CorruptData(`has the frame magic 0x${found.toString(16)}; expected 0x${usual.toString(16)}`);
  } while (input.remaining > 0);
}

export function checkFrameSize(declared: number | undefined, found: number): void {
  if (declared === undefined || declared === found) return;
  throw new CorruptData(`has a frame that declares ${declared} bytes and holds ${found}`);
}
