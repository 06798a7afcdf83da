import type { ByteRange } from '../bytes/range';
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

/** Entries and fields are no longer than this, so a finding that is further from a change is not about it. */
const NEAR = 128;

/** Moves the findings that a proven repair explains onto the bytes it changes, and has them say what is right. */
export function pinpoint(findings: readonly Finding[], changes: readonly Change[]): Finding[] {
  const result = [...findings];
  const unexplained = new Set(findings.filter(({ severity }) => severity === 'error'));
  for (const [index, change] of changes.entries()) {
    const isNear = ({ offset, length }: Finding) =>
      change.offset >= offset - NEAR && change.offset < offset + length + NEAR;
    const distance = ({ offset }: Finding) => Math.abs(change.offset - offset);
    const [first] = unexplained;
    // Causes come first, so a lone change belongs to the first error wherever it lies.
    const cause = [...unexplained].filter((finding) => finding.code === findings[0]?.code && isNear(finding));
    const finding = changes.length > 1 ? cause.sort((a, b) => distance(a) - distance(b))[0] : first;
    const chosen = finding ?? (index === 0 ? first : undefined);
    if (!chosen) continue;
    unexplained.delete(chosen);
    const { offset, length, message } = change;
    result[findings.indexOf(chosen)] = { ...chosen, offset, length, message: `${message} ${chosen.message}` };
  }
  return result;
}
