import { fromBase64 } from '../../../shared/bytes/base64';
import type { Registration } from '../../../shared/formats/registry';
import { reasonOf } from '../../../shared/protocol/file-errors';
import { isSystemLitter } from '../../../shared/formats/file-patterns';
import { canonicalUri } from '../../../shared/protocol/uris';
import type { Platform, SparseReader } from '../../platform';
import type { Channel } from '../channel';
import type { Settings } from '../settings';
import { Touches } from './touches';

/** Keeps each message from the client far below the longest possible string. */
const CHUNK_BYTES = 8 * 2 ** 20;
/** The client can only read a file whole, which is too much for a glance at a larger one. */
const MAX_SKIMMED_BYTES = 32 * 2 ** 20;

/** Makes the files of one scheme from other files. */
interface Derivation {
  readonly format: Registration;
  read(uri: string): Promise<Uint8Array>;
  stampOf(uri: string): Promise<string>;
}

/** Gets a file's bytes: from the platform's disk if it is there, and else from the client, which also has unsaved edits. */
export class Sources {
  readonly touches = new Touches();

  private readonly derivations = new Map<string, Derivation>();

  constructor(
    private readonly platform: Platform,
    private readonly channel: Channel,
    private readonly settings: Settings,
  ) {}

  derive(scheme: string, derivation: Derivation): void {
    this.derivations.set(scheme, derivation);
  }

  async read(uri: string, isUnsaved = false, signal?: AbortSignal): Promise<Uint8Array> {
    const derivation = this.derivationOf(uri);
    if (derivation) return derivation.read(uri);
    const disk = this.platform.diskOf(uri);
    if (disk && !isUnsaved) return disk.read(uri);
    return this.fetch(uri, isUnsaved, this.platform.memory.maxFileBytes, signal);
  }

  private async fetch(uri: string, isUnsaved: boolean, limit: number, signal?: AbortSignal): Promise<Uint8Array> {
    if (!this.settings.isExtension) throw new Error('only file: URIs can be read for this editor');
    let bytes: Uint8Array | undefined;
    for (let offset = 0; !bytes || offset < bytes.length; offset += CHUNK_BYTES) {
      signal?.throwIfAborted();
      const { size, base64 } = await this.channel.ask('read', { uri, isUnsaved, limit, offset, length: CHUNK_BYTES });
      bytes ??= this.platform.memory.allocate(size);
      if (size !== bytes.length) throw new Error('it changed while it was being read');
      bytes.set(fromBase64(base64), offset);
    }
    return bytes;
  }

  async readSparsely<T>(uri: string, use: SparseReader<T>): Promise<T> {
    const disk = this.platform.diskOf(uri);
    return disk
      ? disk.readSparsely(uri, use)
      : use(await this.fetch(uri, false, MAX_SKIMMED_BYTES), () => Promise.resolve());
  }

  /** The files directly in a folder, in order. One that cannot be read has none. */
  async list(folder: string): Promise<string[]> {
    const disk = this.platform.diskOf(folder);
    if (!disk && !this.settings.isExtension) return [];
    const files = await (disk?.list(folder) ?? this.channel.ask('list', { folder })).catch(() => []);
    return files.filter((uri) => !isSystemLitter(uri)).sort();
  }

  /** Changes whenever the file does. */
  async stampOf(uri: string): Promise<string> {
    return (
      (await (this.derivationOf(uri) ?? this.platform.diskOf(uri))?.stampOf(uri)) ??
      this.touches.stampOf(canonicalUri(uri))
    );
  }

  async hasChanged(stamps: ReadonlyMap<string, string>): Promise<boolean> {
    const changes = await Promise.all([...stamps].map(async ([uri, stamp]) => (await this.stampOf(uri)) !== stamp));
    return changes.includes(true);
  }

  /** The URI of the user's key file. */
  get publicKeyUri(): string | undefined {
    const { publicKeyFile, folders } = this.settings;
    return publicKeyFile ? this.platform.resolvePath(publicKeyFile, folders) : undefined;
  }

  async readPublicKey(onUnreadable: (message: string) => void): Promise<Uint8Array | undefined> {
    const uri = this.publicKeyUri;
    if (!uri) return undefined;
    return this.read(uri).catch((error: unknown) => {
      onUnreadable(`Cannot read the public key file: ${reasonOf(error)}.`);
      return undefined;
    });
  }

  /** Undefined unless the file is derived. */
  formatOf(uri: string): Registration | undefined {
    return this.derivationOf(uri)?.format;
  }

  private derivationOf(uri: string): Derivation | undefined {
    return this.derivations.get(uri.slice(0, uri.indexOf(':')));
  }
}
