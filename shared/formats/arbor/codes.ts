import type { FindingList } from '../../inspection/finding';

/** Causes stand above their consequences. */
export const SEVERITIES = {
  'unsupported-version': 'error',
  'unknown-node-type': 'error',
  'bad-hash-descriptor': 'error',
  truncated: 'error',
  'bad-content-type': 'error',
  'bad-key-type': 'error',
  'bad-signature-type': 'error',
  'name-too-long': 'error',
  'invalid-utf8': 'error',
  'bad-twig': 'error',
  'unexpected-reference': 'error',
  'missing-reference': 'error',
  'bad-depth': 'error',
  'wrong-relative-type': 'error',
  'ancestry-mismatch': 'error',
  'bad-key': 'error',
  'bad-signature': 'error',
  'signature-mismatch': 'error',
  'trailing-bytes': 'error',
  'id-mismatch': 'error',
  'relative-missing': 'warning',
  'relative-damaged': 'warning',
  'weak-signature': 'warning',
  'duplicate-twig-key': 'warning',
  'id-not-checked': 'info',
} as const;

export type Findings = FindingList<keyof typeof SEVERITIES>;
