import type { ByteRange } from '../bytes/range';

/** A way to make a faulty file right. */
export interface RemedyOffer {
  readonly id: string;
  /** As on a button, such as "Recompute Section Digests". */
  readonly title: string;
  /** A repair is proven by the digests already in the file. A rewrite only makes the file agree with itself. */
  readonly kind: 'repair' | 'rewrite';
  /** The result is saved as a new file instead of replacing the bytes. */
  readonly makesNewFile?: boolean;
}

export interface Remedy<Host> extends RemedyOffer {
  /** The codes of the findings that it is offered on. A repair has none: it is offered once it is proven. */
  readonly resolves: readonly string[];
  /** Never changes `bytes`. */
  apply(bytes: Uint8Array, host: Host): Promise<RemedyOutcome>;
}

/** A place in the bytes as they were, and what it becomes, such as "The byte at 0x3a0 is 1f and should be 1e." */
export interface Change extends ByteRange {
  readonly message: string;
}

export type RemedyOutcome =
  | {
      readonly done: true;
      readonly bytes: Uint8Array;
      /** One sentence on what changes as a whole. */
      readonly summary: string;
      /** The first 100. */
      readonly changes: readonly Change[];
    }
  | { readonly done: false; readonly reason: string };
