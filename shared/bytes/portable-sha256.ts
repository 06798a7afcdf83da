import { sha256 } from '@noble/hashes/sha2.js';
import type { Sha256 } from './sha256';

export const portableSha256: Sha256 = {
  digest: sha256,
  digestLatin1: (data) => String.fromCharCode(...sha256(data)),
};
