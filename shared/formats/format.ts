import type { ByteRange } from '../bytes/range';
import type { Sha256 } from '../bytes/sha256';
import type { Cause } from '../inspection/cause';
import type { Finding } from '../inspection/finding';
import type { Fix } from '../inspection/fix';
import type { Remedy, RemedyOutcome } from '../inspection/remedy';
import type { Structure } from '../inspection/structure';

/** What a format may ask of the program that runs it. */
export interface Host {
  readonly sha256: Sha256;
  /** Without folders. Undefined for standard input. */
  readonly fileName?: string;
  /** Reads a file from the same folder. Undefined when there is none. */
  readonly readSibling?: (name: string) => Promise<Uint8Array | undefined>;
  /** The content of the key file that the user supplied for checking signatures. */
  readonly publicKey?: Uint8Array;
  /** Spares an invalid file the search for causes, where they would not be shown. */
  readonly skipsCauses?: boolean;
  /** Takes a fraction from 0 to 1. */
  readonly progress?: (fraction: number) => void;
  /** Runs the format's `assist` on a spare core. Only offered when the file's bytes are in shared memory. */
  readonly share?: (job: unknown) => Promise<void>;
  /** Offered by a thread that must stay quick. It has `Format.withHashes` run elsewhere; see `HashesPending`. */
  readonly requestHashes?: () => void;
}

/** Plain data, so that it can come from a worker. */
export interface Report<Index = unknown> {
  readonly findings: readonly Finding[];
  /** Of an invalid file: the mistakes of its writer that all its errors follow from, if such are found. */
  readonly causes?: readonly Cause[];
  /** What verification worked out and `describe` needs, such as computed digests. */
  readonly index: Index;
}

export interface ListedExport {
  readonly name: string;
  /** Empty where it would take long to compute. */
  readonly hash: string;
  readonly range: ByteRange;
}

/** No method throws on bad input. */
export interface Format<Index = unknown> {
  /** Does all the slow work. It runs in a worker when the file is large. */
  verify(bytes: Uint8Array, host: Host): Promise<Report<Index>>;
  /** Is quick at any size. Without an index, it gives what can be shown while verification runs. */
  describe(bytes: Uint8Array, index: Index | undefined, host: Host): Structure;
  /** Adds to the index the hashes that the file does not store, and that `verify` did without. */
  withHashes?(bytes: Uint8Array, index: Index, host: Host): Index;
  /** The share of `verify` that it hands to `Host.share`. */
  assist?(job: unknown, host: Host): Promise<void>;
  /**
   * Lists the exports without verifying the file, for the workspace index. `bytes` has the file's size but starts out
   * blank: `fill` reads a range into it.
   */
  listExports?(bytes: Uint8Array, fill: (range: ByteRange) => Promise<void>, host: Host): Promise<ListedExport[]>;
  /** Gives a field the value that one of the file's findings expects. Never changes `bytes`. */
  fix?(bytes: Uint8Array, fix: Fix, host: Host): Promise<RemedyOutcome>;
  readonly remedies?: readonly Remedy<Host>[];
}
