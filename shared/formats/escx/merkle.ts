import { sha3_256 } from '@noble/hashes/sha3.js';
import { toHex } from '../../bytes/hex';
import type { Located } from '../../bytes/range';
import type { Findings } from './codes';
import { READINGS, type Content, type Reading } from './content';

export interface RootCheck {
  /** In hex. */
  readonly computed: string;
  /** Which bytes of the sections give the stored root. Undefined when none do. */
  readonly reading: Reading | undefined;
}

/** Undefined when sections that could not be read leave the answer open. */
export function checkRoot(
  stored: Located<string>,
  contents: readonly Content[],
  findings: Findings,
): RootCheck | undefined {
  const sorted = contents.toSorted((a, b) => a.section.typeId - b.section.typeId);
  const rootOf = (reading: Reading) => merkleRoot(sorted.map(({ digests }) => digests[reading]));
  const reading = READINGS.find((candidate) => rootOf(candidate) === stored.value);
  if (reading) return { computed: stored.value, reading };
  const computed = rootOf('expanded');
  if (computed === undefined) return undefined;
  findings.add(
    'merkle-root-mismatch',
    stored,
    `The Merkle root is ${stored.value}, but the sections give ${computed}.`,
  );
  return { computed, reading };
}

/** A last node without a partner is paired with itself. */
function merkleRoot(leaves: readonly (Uint8Array | undefined)[]): string | undefined {
  let level = leaves.filter((leaf) => leaf !== undefined);
  if (level.length === 0 || level.length < leaves.length) return undefined;
  while (level.length > 1) {
    const below = level;
    level = Array.from({ length: Math.ceil(below.length / 2) }, (_, i) => {
      const left = below[2 * i]!;
      return sha3_256(Uint8Array.of(...left, ...(below[2 * i + 1] ?? left)));
    });
  }
  return toHex(level[0]!);
}
