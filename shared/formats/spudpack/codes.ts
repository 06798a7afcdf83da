import type { ByteRange } from '../../bytes/range';

/** Causes stand above their consequences. */
export const SEVERITIES = {
  'bad-magic': 'error',
  'file-too-large': 'error',
  'unsupported-version': 'error',
  'unsupported-flags': 'error',
  'varint-too-long': 'error',
  'too-many-assets': 'error',
  'too-many-dependencies': 'error',
  'asset-too-large': 'error',
  'dependency-too-large': 'error',
  'dependencies-unsupported': 'error',
  truncated: 'error',
  'bad-version-tag': 'error',
  'bad-path': 'error',
  'bad-mode': 'error',
  'folder-with-data': 'error',
  'bad-dependency-name': 'error',
  'nesting-too-deep': 'error',
  'too-many-packs': 'error',
  'trailing-bytes': 'error',
  'crc-mismatch': 'error',
  'unsafe-path': 'warning',
  'duplicate-path': 'warning',
  'duplicate-dependency': 'warning',
  'special-mode-bits': 'warning',
  'version-tag-mismatch': 'warning',
  'invalid-utf8': 'warning',
  'unportable-path': 'info',
} as const;

export type Code = keyof typeof SEVERITIES;
export type Complain = (code: Code, range: ByteRange, message: () => string) => void;
