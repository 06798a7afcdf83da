import { hexOffset } from '../../../bytes/hex';
import { firstError } from '../../../inspection/finding';
import { MAX_CHANGES, type Change, type RemedyOutcome } from '../../../inspection/remedy';
import type { Host } from '../../format';
import { Unwritable } from '../writer/write';
import { isHashed, openBundle, type Bundle, type HashedBundle } from '../bundle';
import type { Code } from '../codes';
import { sectionName, type Section } from '../container/model';
import { seemsWhole } from '../repair/losses';

export interface Rewritten {
  readonly bytes: Uint8Array;
  readonly summary: string;
  readonly changes: readonly Change[];
}

/** Throws `Unwritable` to refuse. */
type Rewrite = (bundle: Bundle, host: Host) => Rewritten;

/** Runs a rewrite, and adds to its summary if the result is still invalid. */
export async function runRewrite(bytes: Uint8Array, host: Host, rewrite: Rewrite): Promise<RemedyOutcome> {
  const bundle = await openBundle(bytes, host);
  let result;
  try {
    if (!bundle.container.header) throw new Unwritable(firstError(bundle.findings)!.message);
    result = rewrite(bundle, host);
  } catch (error) {
    if (error instanceof Unwritable) return { done: false, reason: error.message };
    throw error;
  }
  // The result is not in shared memory, which a second core would need.
  const fault = firstError((await openBundle(result.bytes, { sha256: host.sha256 })).findings);
  const rest = fault ? ` The result is still invalid: ${fault.code} at ${hexOffset(fault.offset)}.` : '';
  return {
    done: true,
    bytes: result.bytes,
    summary: result.summary + rest,
    changes: result.changes.toSorted((a, b) => a.offset - b.offset).slice(0, MAX_CHANGES),
  };
}

const CONTAINER_FAULTS: readonly Code[] = [
  'text-conversion',
  'directory-out-of-bounds',
  'wrong-number',
  'unknown-layout',
  'limit-exceeded',
  'section-duplicate',
  'section-missing',
  'section-out-of-bounds',
  'unsupported-compression',
  'unsupported-digest',
];

/** After one of these, part of the manifest is unknown. */
export const MANIFEST_FAULTS: readonly Code[] = [
  'manifest-bad-magic',
  'manifest-truncated',
  'manifest-bad-cbor',
  'manifest-bad-json',
  'manifest-wrong-type',
  'manifest-duplicate-field',
  'manifest-missing-field',
  'manifest-unknown-field',
  'manifest-trailing-bytes',
];

/** After one of these, it is not certain where the entries are. */
export const ENTRY_FAULTS: readonly Code[] = [
  'node-unknown-type',
  'node-bad-length',
  'nodes-truncated',
  'nodes-trailing-bytes',
];

/** Refuses a bundle that has one of these faults, or whose sections cannot be found. */
export function refuseFaults({ findings }: Bundle, codes: readonly Code[] = []): void {
  const fault = findings.find(({ code }) => [...CONTAINER_FAULTS, ...codes].includes(code as Code));
  if (fault) throw new Unwritable(`The fault at ${hexOffset(fault.offset)} must be put right first. ${fault.message}`);
}

/** A rewrite that is not about damage must not give it a true digest in passing. */
export function refuseDamage(bundle: Bundle, section: Section): void {
  if (seemsWhole(bundle, section)) return;
  throw new Unwritable(
    `The ${sectionName(section)} section does not match its digest, and rewriting it would hide that. Repair the bundle or recompute its digests first.`,
  );
}

export function requireHashed(bundle: Bundle): asserts bundle is HashedBundle {
  if (!isHashed(bundle)) throw new Unwritable('An indexed bundle holds no hash or digest to rewrite.');
}
