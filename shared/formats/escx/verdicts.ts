import type { PackageIndex } from './verify';

/** A signature of a root that the sections do not give vouches for none of them. */
export function publisherVerdict(index: PackageIndex | undefined): string {
  if (index?.signatures.publisher === undefined) return 'not checked';
  if (!index.signatures.publisher) return 'does not hold';
  if (!index.root) return 'not checked against the sections';
  return index.root.reading ? 'verified' : 'does not cover these sections';
}

export function witnessVerdict(index: PackageIndex | undefined): string {
  const holds = index?.signatures.witness;
  if (holds === undefined) return 'not verified';
  return holds ? 'holds for the attestation hash' : 'does not hold';
}
