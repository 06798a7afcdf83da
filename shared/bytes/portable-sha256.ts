import { sha256 } from '@noble/hashes/sha2.js';
import type { Sha256 } from './sha256';

export const portableSha256: Sha256 = {
  digest: sha256,
  // Spreading the digest would take as long as computing it.
  digestLatin1: (data) => String.fromCharCode.apply(null, sha256(data) as unknown as number[]),
};
