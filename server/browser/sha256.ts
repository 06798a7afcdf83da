import { portableSha256 } from '../../shared/bytes/portable-sha256';
import type { Sha256 } from '../../shared/bytes/sha256';

export const browserSha256: Sha256 = {
  ...portableSha256,
  digestLong: async (data) => new Uint8Array(await crypto.subtle.digest('SHA-256', data as Uint8Array<ArrayBuffer>)),
};
