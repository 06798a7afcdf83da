import { endOf, type ByteRange } from '../bytes/range';
import type { Finding } from './finding';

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

export const MAX_CHANGES = 100;

export type RemedyOutcome =
  | {
      readonly done: true;
      readonly bytes: Uint8Array;
      /** One sentence on what changes as a whole. */
      readonly summary: string;
      /** In file order, at most `MAX_CHANGES`. */
      readonly changes: readonly Change[];
    }
  | {
      readonly done: false;
      readonly reason: string;
      /** A repair was asked of a valid file. */
      readonly isNeedless?: boolean;
    };

/** A record is no longer than this, so a finding that starts further ahead of a change is about another. */
const RECORD_BYTES = 101;

/** Moves the errors that a proven repair explains onto the bytes it changes, and has them say what is right. */
export function pinpoint(findings: readonly Finding[], changes: readonly Change[]): Finding[] {
  const errors = findings.filter(({ severity }) => severity === 'error');
  const explained = new Map<Finding, Change>();
  const unplaced: Change[] = [];
  for (const change of changes) {
    const open = errors.filter((error) => !explained.has(error));
    // A lone change is the cause of the first error, however far from it the decoder noticed.
    const error = changes.length === 1 ? open[0] : errorAbout(change, open);
    if (error) explained.set(error, change);
    else unplaced.push(change);
  }
  if (errors[0] && unplaced[0] && !explained.has(errors[0])) explained.set(errors[0], unplaced[0]);
  return findings.map((finding) => {
    const change = explained.get(finding);
    return change ? { ...finding, ...change, message: `${change.message} ${finding.message}` } : finding;
  });
}

/** Causes are listed first, so of the errors in reach this takes the first kind, and of that kind the nearest. */
function errorAbout(change: Change, errors: readonly Finding[]): Finding | undefined {
  const inReach = errors.filter(
    (error) => error.offset < endOf(change) && change.offset < Math.max(endOf(error), error.offset + RECORD_BYTES),
  );
  const gap = ({ offset }: Finding) => Math.abs(change.offset - offset);
  return inReach.filter(({ code }) => code === inReach[0]?.code).sort((a, b) => gap(a) - gap(b))[0];
}
