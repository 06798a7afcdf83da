import { isSystemLitter } from '../../../shared/formats/file-patterns';
import type { ListedExport } from '../../../shared/formats/format';
import { BUNDLE_FORMAT } from '../../../shared/formats/registry';
import { fileNameOf } from '../../../shared/protocol/uris';
import type { Platform } from '../../platform';
import type { Channel } from '../channel';
import type { Settings } from '../settings';
import type { Sources } from './sources';

export const MAX_INDEXED_BUNDLES = 1000;
export const MAX_INDEXED_EXPORTS = 200_000;
export const MAX_WALKED_ENTRIES = 100_000;
const FRESH_FOR_HOVER_MS = 5000;

export interface IndexedExport extends ListedExport {
  readonly uri: string;
}

/** The exports of the workspace's bundles, read from their manifests alone. */
export class WorkspaceIndex {
  private bundles = new Map<string, { stamp: string; exports: IndexedExport[] }>();
  private byHash = new Map<string, IndexedExport[]>();
  private scan: Promise<void> | undefined;
  private scannedAt = -Infinity;

  constructor(
    private readonly platform: Platform,
    private readonly sources: Sources,
    private readonly channel: Channel,
    private readonly settings: Settings,
  ) {}

  async exports(): Promise<IndexedExport[]> {
    await this.rescan();
    return [...this.bundles.values()].flatMap(({ exports }) => exports);
  }

  /** Answers at once from what is known, and looks again in the background if that is old. */
  namesElsewhere(hash: string, uri: string): { name: string; file: string }[] {
    this.refreshIfOld();
    return (this.byHash.get(hash) ?? [])
      .filter((found) => found.uri !== uri)
      .map((found) => ({ name: found.name, file: fileNameOf(found.uri) }));
  }

  refreshIfOld(): void {
    if (Date.now() - this.scannedAt > FRESH_FOR_HOVER_MS) void this.rescan();
  }

  private rescan(): Promise<void> {
    this.scan ??= this.readAll().finally(() => {
      this.scan = undefined;
      this.scannedAt = Date.now();
    });
    return this.scan;
  }

  private async readAll(): Promise<void> {
    const bundles: typeof this.bundles = new Map();
    let room = MAX_INDEXED_EXPORTS;
    let hasChanged = false;
    for (const uri of await this.findBundles()) {
      const stamp = await this.sources.stampOf(uri);
      const known = this.bundles.get(uri);
      const isCurrent = known?.stamp === stamp;
      const exports = (isCurrent ? known.exports : await this.read(uri)).slice(0, room);
      hasChanged ||= !isCurrent;
      bundles.set(uri, { stamp, exports });
      room -= exports.length;
      if (room === 0) break;
    }
    if (!hasChanged && bundles.size === this.bundles.size) return;
    this.bundles = bundles;
    this.byHash = new Map();
    for (const found of [...bundles.values()].flatMap(({ exports }) => exports)) {
      const sameHash = this.byHash.get(found.hash);
      if (sameHash) sameHash.push(found);
      else this.byHash.set(found.hash, [found]);
    }
  }

  /** A bundle that cannot be read has no exports to find. Opening it says why. */
  private async read(uri: string): Promise<IndexedExport[]> {
    const format = await BUNDLE_FORMAT.load();
    const listed = await this.sources
      .readSparsely(uri, async (bytes, fill) => format.listExports?.(bytes, fill, { sha256: this.platform.sha256 }))
      .catch(() => undefined);
    return (listed ?? []).map((found) => ({ ...found, uri }));
  }

  private async findBundles(): Promise<string[]> {
    const uris: string[] = [];
    let walked = 0;
    for (const folder of this.settings.folders) {
      const disk = this.platform.diskOf(folder);
      if (!disk) {
        if (this.settings.isExtension)
          uris.push(...(await this.channel.ask('findBundles', { folder, limit: MAX_INDEXED_BUNDLES }).catch(() => [])));
        continue;
      }
      for await (const uri of disk.walk(folder, (name) => BUNDLE_FORMAT.fileName.test(name))) {
        if (++walked > MAX_WALKED_ENTRIES || uris.length >= MAX_INDEXED_BUNDLES) break;
        if (uri) uris.push(uri);
      }
    }
    return uris.filter((uri) => !isSystemLitter(uri)).slice(0, MAX_INDEXED_BUNDLES);
  }
}
