import type { Host } from '../../shared/formats/format';
import { shareFor } from './jobs';
import { nativeSha256 } from './sha256';

/** The host for a file of the given format. A file in shared memory gets a second core. */
export function nodeHost(format: string, bytes: Uint8Array, options: Omit<Host, 'sha256' | 'share'> = {}): Host {
  return { ...options, sha256: nativeSha256, share: shareFor(format, bytes) };
}
