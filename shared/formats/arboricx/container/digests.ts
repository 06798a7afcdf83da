import { equalBytes } from '../../../bytes/compare';
import { toHex } from '../../../bytes/hex';
import { overlaps, slice } from '../../../bytes/range';
import type { Sha256 } from '../../../bytes/sha256';
import type { Findings } from '../codes';
import { DIGEST_SHA256 } from '../constants';
import { sectionName, type Section } from './model';
import { MAX_DIGESTED_FILE_SIZES } from '../limits';

/** By directory position. Undefined where a digest cannot be checked. */
export type SectionDigests = readonly (Uint8Array | undefined)[];

export async function digestSections(
  bytes: Uint8Array,
  sections: readonly Section[],
  sha256: Sha256,
  findings: Findings,
): Promise<SectionDigests> {
  let budget = MAX_DIGESTED_FILE_SIZES * bytes.length;
  const digests = sections.map(async ({ data, length, isCut, digestAlgorithm }) => {
    if (isCut || digestAlgorithm?.value !== DIGEST_SHA256 || budget < 0) return undefined;
    budget -= data.length;
    if (budget >= 0) return digestWhole(slice(bytes, data), sha256);
    findings.add(
      'limit-exceeded',
      length,
      `The sections overlap so much that together they are over ${MAX_DIGESTED_FILE_SIZES} times the file's size, which is the limit.`,
    );
    return undefined;
  });
  return Promise.all(digests);
}

export async function digestWhole(data: Uint8Array, sha256: Sha256): Promise<Uint8Array> {
  return (await sha256.digestLong?.(data)) ?? sha256.digest(data);
}

/** Verification step 4. It comes last, to tell a digest that fails for a known cause from one that fails alone. */
export function checkDigests(sections: readonly Section[], digests: SectionDigests, findings: Findings): void {
  const { errors } = findings;
  sections.forEach((section, index) => {
    const computed = digests[index];
    const { digest } = section;
    if (!computed || !digest || equalBytes(computed, digest.value)) return;
    const cause = errors.some((error) => overlaps(error, section.data))
      ? ' This follows from the fault inside that section.'
      : '';
    const message = `The ${sectionName(section)} section does not match its digest: stored ${toHex(digest.value)}, computed ${toHex(computed)}.${cause}`;
    findings.add('section-digest-mismatch', digest, message);
  });
}
