import { open, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { URI } from 'vscode-uri';
import type { ByteRange } from '../../../shared/bytes/range';
import { fromBase64 } from '../../node/base64';
import { allocateFile, readRegularFile, reasonOf } from '../../node/read-file';
import type { Channel } from '../channel';
import type { Settings } from '../context';

/** Keeps each message from the client far below the longest possible string. */
const CHUNK_BYTES = 8 * 2 ** 20;
const ABSENT = 'absent';

export function isOnDisk(uri: string): boolean {
  return uri.startsWith('file:');
}

export function pathOf(uri: string): string {
  return URI.parse(uri).fsPath;
}

/** Gets a file's bytes: from disk for `file:` URIs, and from the client for other schemes and for unsaved edits. */
export class Sources {
  constructor(
    private readonly channel: Channel,
    private readonly settings: Settings,
  ) {}

  async read(uri: string, isUnsaved = false, signal?: AbortSignal): Promise<Uint8Array> {
    if (isOnDisk(uri) && !isUnsaved) return readRegularFile(pathOf(uri));
    if (!this.settings.isExtension) throw new Error('only file: URIs can be read for this editor');
    let bytes: Uint8Array | undefined;
    for (let offset = 0; !bytes || offset < bytes.length; offset += CHUNK_BYTES) {
      signal?.throwIfAborted();
      const { size, base64 } = await this.channel.ask('read', { uri, isUnsaved, offset, length: CHUNK_BYTES });
      bytes ??= allocateFile(size);
      if (size !== bytes.length) throw new Error('it changed while it was being read');
      bytes.set(fromBase64(base64), offset);
    }
    return bytes;
  }

  /** Runs `use` with a blank buffer of the file's size and a way to read just the parts it needs into it. */
  async readSparsely<T>(
    uri: string,
    use: (bytes: Uint8Array, fill: (range: ByteRange) => Promise<void>) => Promise<T>,
  ): Promise<T> {
    if (!isOnDisk(uri)) return use(await this.read(uri), () => Promise.resolve());
    const stats = await stat(pathOf(uri));
    if (!stats.isFile()) throw new Error('it is not a regular file');
    const bytes = allocateFile(stats.size);
    const file = await open(pathOf(uri));
    try {
      return await use(bytes, async ({ offset, length }) => {
        await file.read(bytes, offset, length, offset);
      });
    } finally {
      await file.close();
    }
  }

  /** Changes whenever a file on disk does. The client tells us about other files. */
  async stampOf(uri: string): Promise<string> {
    if (!isOnDisk(uri)) return '';
    const stats = await stat(pathOf(uri), { bigint: true }).catch(() => undefined);
    return stats ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join() : ABSENT;
  }

  async hasChanged(stamps: ReadonlyMap<string, string>): Promise<boolean> {
    const changes = await Promise.all([...stamps].map(async ([uri, stamp]) => (await this.stampOf(uri)) !== stamp));
    return changes.includes(true);
  }

  /** The URI of the user's key file. A relative path starts at the first workspace folder. */
  get publicKeyUri(): string | undefined {
    const { publicKeyFile, folders } = this.settings;
    const base = folders.find(isOnDisk);
    return publicKeyFile ? URI.file(resolve(base ? pathOf(base) : '.', publicKeyFile)).toString() : undefined;
  }

  async readPublicKey(onUnreadable: (message: string) => void): Promise<Uint8Array | undefined> {
    const uri = this.publicKeyUri;
    if (!uri) return undefined;
    return this.read(uri).catch((error: unknown) => {
      onUnreadable(`Cannot read the public key file: ${reasonOf(error)}.`);
      return undefined;
    });
  }
}
