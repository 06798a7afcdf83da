import type { Sha256 } from '../../shared/bytes/sha256';

/** Loading node:crypto takes as long as a small run, which may hash nothing. */
let crypto: typeof import('node:crypto') | undefined;
const loaded = () => (crypto ??= process.getBuiltinModule('node:crypto'));

export const nativeSha256: Sha256 = {
  digest: (data) => loaded().hash('sha256', data, 'buffer'),
  // "binary" is Node's other name for latin1.
  digestLatin1: (data) => loaded().hash('sha256', data, 'binary'),
};

/** What the library imports as `#sha256` on Node. */
export const sha256 = nativeSha256;
