import { hash } from 'node:crypto';
import type { Sha256 } from '../../shared/bytes/sha256';

export const nativeSha256: Sha256 = {
  digest: (data) => hash('sha256', data, 'buffer'),
  // "binary" is Node's other name for latin1.
  digestLatin1: (data) => hash('sha256', data, 'binary'),
};

/** What the library imports as `#sha256` on Node. */
export const sha256 = nativeSha256;
