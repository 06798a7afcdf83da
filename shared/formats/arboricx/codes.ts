import { FindingList, type Severity } from '../../inspection/finding';

/** Causes stand above their consequences. docs/findings.md describes each. */
export const SEVERITIES = {
  'text-conversion': 'error',
  'bad-magic': 'error',
  'header-truncated': 'error',
  'unsupported-version': 'error',
  'directory-out-of-bounds': 'error',
  'wrong-number': 'error',
  'limit-exceeded': 'error',
  'unknown-critical-section': 'error',
  'section-duplicate': 'error',
  'section-missing': 'error',
  'unsupported-compression': 'error',
  'unsupported-digest': 'error',
  'section-out-of-bounds': 'error',
  'unknown-layout': 'error',
  'manifest-bad-magic': 'error',
  'manifest-unsupported-version': 'error',
  'hash-domain-mismatch': 'error',
  'manifest-constant': 'error',
  'manifest-truncated': 'error',
  'manifest-bad-cbor': 'error',
  'manifest-bad-json': 'error',
  'manifest-wrong-type': 'error',
  'manifest-duplicate-field': 'error',
  'manifest-missing-field': 'error',
  'manifest-unknown-field': 'error',
  'invalid-utf8': 'error',
  'capabilities-unsupported': 'error',
  'closure-not-complete': 'error',
  'no-roots': 'error',
  'no-exports': 'error',
  'export-name-empty': 'error',
  'manifest-trailing-bytes': 'error',
  'node-unknown-type': 'error',
  'node-bad-length': 'error',
  'nodes-truncated': 'error',
  'nodes-trailing-bytes': 'error',
  'node-hash-mismatch': 'error',
  'node-duplicate': 'error',
  'root-missing': 'error',
  'export-missing': 'error',
  'child-not-earlier': 'error',
  'child-missing': 'error',
  'closure-incomplete': 'error',
  'section-digest-mismatch': 'error',

  'legacy-magic': 'warning',
  'newer-minor-version': 'warning',
  'reserved-flags': 'warning',
  'directory-offset': 'warning',
  'section-version': 'warning',
  'section-overlap': 'warning',
  'unfamiliar-value': 'warning',
  'evaluation-order': 'warning',
  'export-name-duplicate': 'warning',
  'export-not-root': 'warning',
  'export-kind': 'warning',
  'export-abi': 'warning',
  'metadata-duplicate': 'warning',
  'node-repeated': 'warning',
  'node-unreachable': 'warning',

  'legacy-manifest': 'info',
  'earlier-layout': 'info',
  'root-role': 'info',
  'unclaimed-bytes': 'info',
} as const satisfies Record<string, Severity>;

/** The kinds of mistake that a writer is found to make. docs/causes.md describes each. */
export const CAUSE_CODES = [
  'byte-order',
  'integer-width',
  'field-left-out',
  'hex-for-bytes',
  'length-in-characters',
  'offset-origin',
  'node-hash-recipe',
  'digest-recipe',
] as const;

export type CauseCode = (typeof CAUSE_CODES)[number];
export type Code = keyof typeof SEVERITIES;
export type Findings = FindingList<Code>;

export function newFindings(bytes: Uint8Array): Findings {
  return new FindingList(SEVERITIES, bytes.length);
}
