import type { Sha256 } from '../../../bytes/sha256';

/** Hashing a short input takes about as long as hashing this many bytes. */
const LEAST_COST = 512;

/** Hashes candidates, and keeps count so that every search ends. */
export class Search {
  constructor(
    private readonly sha256: Sha256,
    private budget: number,
    private readonly whole?: Search,
  ) {}

  get isSpent(): boolean {
    return this.budget <= 0;
  }

  /** How many more inputs of this length it will hash. */
  affordable(length: number): number {
    return Math.max(0, Math.ceil(this.budget / Math.max(length, LEAST_COST)));
  }

  /** A search that stops after this share of what is left, so that a wrong lead does not starve the next. */
  portion(share: number): Search {
    return new Search(this.sha256, this.budget * share, this);
  }

  /** Also for work that is ruled out before it comes to hashing. */
  spend(length: number): void {
    this.budget -= Math.max(length, LEAST_COST);
    this.whole?.spend(length);
  }

  /** In the form of `keyOf`. */
  hash(data: Uint8Array): string {
    this.spend(data.length);
    return this.sha256.digestLatin1(data);
  }

  /** False for everything once the budget is spent. */
  matches(data: Uint8Array, digest: string): boolean {
    return !this.isSpent && this.hash(data) === digest;
  }
}

/** A hash as 32 characters, which is quick to compare and can be a key. */
export function keyOf(hash: Uint8Array): string {
  // Several times faster than spreading a typed array.
  return Reflect.apply(String.fromCharCode, undefined, hash) as string;
}

export function bytesOf(key: string): Uint8Array {
  return Uint8Array.from(key, (character) => character.charCodeAt(0));
}

/** In how many places two keys of the same length differ. */
export function distance(a: string, b: string): number {
  let count = 0;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) count++;
  return count;
}

/** Every other value up to `max` that changing one byte of a 64-bit field can give. */
export function oneByteAway(value: bigint, max: number): number[] {
  const values: number[] = [];
  for (let shift = 0n; shift < 64n; shift += 8n) {
    const rest = Number(value & ~(0xffn << shift));
    const step = 2 ** Number(shift);
    for (let byte = 0; byte < 256 && rest + byte * step <= max; byte++) values.push(rest + byte * step);
  }
  return values.filter((other) => other !== Number(value));
}
