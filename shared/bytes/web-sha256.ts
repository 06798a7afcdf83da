import { portableSha256 } from './portable-sha256';
import type { Sha256 } from './sha256';

export const webSha256: Sha256 = {
  ...portableSha256,
  digestLong: async (data) => new Uint8Array(await crypto.subtle.digest('SHA-256', data as Uint8Array<ArrayBuffer>)),
};

/** What the library imports as `#sha256` outside Node. A page that is not served securely has no `crypto.subtle`. */
export const sha256: Sha256 = (globalThis.crypto as Partial<Crypto> | undefined)?.subtle ? webSha256 : portableSha256;
