import { APPLY, CELL_WORDS, CONTEXT, INDIRECT, KIND, MOVED, NULL, resolve, UNNEEDED_CELL } from './cells';
import type { Image } from './image';

/** 2 MiB, which stays in the cache. */
const SMALLEST_SPACE = 1 << 19;
/** After a collection there is room for this many times what it kept. */
const ROOM = 3;
const FIRST_STACK_WORDS = 1 << 12;
const WORD_BYTES = 4;

/** Whatever holds cells from outside the heap. It replaces each by what `keep` gives. */
export type Roots = (keep: (cell: number) => number) => void;

/** The cells and the stack of a run, with Cheney's copying collector. */
export class Heap {
  words: Int32Array;
  free: number;
  /** Where the space ends. */
  end: number;
  /** Frames of two words: a cell, and then its context or a negative kind. */
  stack = new Int32Array(FIRST_STACK_WORDS);
  top = 0;
  private spare: Int32Array | undefined;
  /** Where each cell of the image's terms is now, or NULL once it is garbage. */
  private readonly places: Int32Array;

  /** `headroom` is the most words that are taken between two checks. */
  constructor(
    private readonly image: Image,
    private readonly headroom: number,
    private readonly smallestSpace = SMALLEST_SPACE,
  ) {
    this.free = image.words.length;
    this.end = this.free + smallestSpace;
    this.words = new Int32Array(this.end + headroom);
    this.words.set(image.words);
    const { treesEnd } = image;
    this.places = Int32Array.from({ length: (this.free - treesEnd) / CELL_WORDS }, (_, i) => treesEnd + i * CELL_WORDS);
  }

  add(header: number, first: number, second: number, third: number): number {
    const { words, free } = this;
    words[free] = header;
    words[free + 1] = first;
    words[free + 2] = second;
    words[free + 3] = third;
    this.free = free + CELL_WORDS;
    return free;
  }

  /** Where a cell of the image is now. */
  placeOf(cell: number): number {
    const { treesEnd } = this.image;
    return cell < treesEnd ? cell : this.places[(cell - treesEnd) / CELL_WORDS]!;
  }

  /** False if that would take more than `limitBytes`. */
  growStack(limitBytes: number): boolean {
    if (2 * (this.words.byteLength + this.stack.byteLength) > limitBytes) return false;
    const larger = new Int32Array(2 * this.stack.length);
    larger.set(this.stack);
    this.stack = larger;
    return true;
  }

  /**
   * What only `observed` holds is kept too, but for its thunks, which nothing can evaluate any more. False if too little
   * room is left within `limitBytes`.
   */
  collect(roots: Roots, observed: Roots, limitBytes: number): boolean {
    const { treesEnd } = this.image;
    const from = this.words;
    const to = this.spare?.length === from.length ? this.spare : this.spaceOf(from.length, treesEnd);
    let free = treesEnd;
    let scanned = treesEnd;
    let keepsThunks = true;
    const keep = (cell: number): number => {
      if (cell < treesEnd) return cell;
      while (from[cell] === INDIRECT) cell = from[cell + 1]!;
      if (cell < treesEnd) return cell;
      const header = from[cell]!;
      if (header === MOVED) return from[cell + 1]!;
      if (!keepsThunks && (header & KIND) === APPLY) return UNNEEDED_CELL;
      to[free] = header;
      to[free + 1] = from[cell + 1]!;
      to[free + 2] = from[cell + 2]!;
      to[free + 3] = from[cell + 3]!;
      from[cell] = MOVED;
      from[cell + 1] = free;
      return (free += CELL_WORDS) - CELL_WORDS;
    };
    const scan = () => {
      for (; scanned < free; scanned += CELL_WORDS) {
        to[scanned + 3] = keep(to[scanned + 3]!);
        if ((to[scanned]! & KIND) === CONTEXT) continue;
        to[scanned + 1] = keep(to[scanned + 1]!);
        to[scanned + 2] = keep(to[scanned + 2]!);
      }
    };
    const { stack, top, places } = this;
    for (let at = 0; at < top; at++) stack[at] = keep(stack[at]!);
    roots(keep);
    scan();
    for (let at = 0; at < places.length; at++) {
      const cell = resolve(from, places[at]!);
      places[at] = cell < treesEnd ? cell : from[cell] === MOVED ? from[cell + 1]! : NULL;
    }
    keepsThunks = false;
    observed(keep);
    scan();
    [this.words, this.spare, this.free] = [to, from, free];
    return this.makeRoom(free - treesEnd + top + places.length, limitBytes);
  }

  private makeRoom(keptWords: number, limitBytes: number): boolean {
    const most = Math.floor((limitBytes - this.stack.byteLength) / (2 * WORD_BYTES)) - this.headroom;
    this.end = Math.min(this.free + Math.max(this.smallestSpace, ROOM * keptWords), most);
    if (this.end - this.free < Math.max(keptWords / 4, CELL_WORDS)) return false;
    if (this.end + this.headroom <= this.words.length) return true;
    this.spare = undefined;
    this.words = this.spaceOf(Math.min(Math.ceil(1.5 * this.end), most) + this.headroom, this.free);
    return true;
  }

  private spaceOf(length: number, keptEnd: number): Int32Array {
    const space = new Int32Array(length);
    space.set(this.words.subarray(0, keptEnd));
    return space;
  }
}
