import { lendingFiles, mayLend } from '../../../shared/program/discovery';
import { isSystemLitter } from '../../../shared/formats/file-patterns';
import { canonicalUri } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { MAX_WALKED_ENTRIES } from '../files/workspace-index';
import { isUnder } from './lamb-roots';

/** In one folder, and again in the whole workspace. */
export const MAX_NEIGHBOURS = 2000;
const FRESH_MS = 1000;
/** Hardly any workspace has a name of the standard library, so looking for one again is seldom worth it. */
export const SELDOM_MS = 60_000;
/** Walking a large workspace may take this share of the time. */
const WALKING_SHARE = 0.1;

export interface Listing {
  readonly uris: readonly string[];
  /** Files were left out, for a limit. */
  readonly isCut: boolean;
}

/** Which files could lend names. */
export class Listings {
  private latest: { listing: Listing; staleAt: number } | undefined;
  private walking: Promise<Listing> | undefined;

  /** The roots of LambAda projects that lie outside the workspace. */
  private readonly roots = new Set<string>();

  constructor(private readonly context: Context) {}

  /** From now on these count as part of the workspace. Any folder but a `src` may be a home or a whole disk, and is not walked. */
  include(roots: readonly string[]): void {
    const folders = [...this.context.settings.folders.map(canonicalUri), ...this.roots];
    for (const root of roots.filter((other) => other.endsWith('/src'))) {
      if (folders.some((folder) => isUnder(folder, `${root}/`))) continue;
      this.roots.add(root);
      this.latest = undefined;
    }
  }

  /** `beside` are texts that count as being there, whether or not they have been saved. */
  async ofFolder(folder: string, beside: readonly string[]): Promise<Listing> {
    const listed = new Set((await this.context.sources.list(folder)).map(canonicalUri));
    const { uris, isCut } = listingOf([...listed, ...beside], false);
    return { uris: uris.filter((uri) => listed.has(uri)), isCut };
  }

  /** `any` answers at once if there has been a walk, and starts another if that is old. `seldom` takes one that is quite old. */
  async ofWorkspace(wanted: 'any' | 'seldom' | 'recent' | 'new'): Promise<Listing> {
    const { latest } = this;
    if (latest && wanted !== 'new' && Date.now() < latest.staleAt + (wanted === 'seldom' ? SELDOM_MS : 0))
      return latest.listing;
    // A walk under way may have passed a folder before it changed.
    if (wanted === 'new') await this.walking;
    this.walking ??= this.walk().finally(() => (this.walking = undefined));
    return wanted === 'any' && latest ? latest.listing : this.walking;
  }

  private async walk(): Promise<Listing> {
    const { settings, platform, channel } = this.context;
    const started = Date.now();
    const uris: string[] = [];
    let walked = 0;
    for (const folder of [...settings.folders, ...this.roots]) {
      const disk = platform.diskOf(folder);
      if (disk) {
        for await (const uri of disk.walk(folder, mayLend)) {
          if (++walked > MAX_WALKED_ENTRIES) break;
          if (uri) uris.push(uri);
        }
      } else if (settings.isExtension) {
        for (const request of ['findSources', 'findBundles'] as const)
          uris.push(...(await channel.ask(request, { folder, limit: MAX_NEIGHBOURS + 1 }).catch(() => [])).sort());
      }
    }
    const listing = listingOf(uris, walked > MAX_WALKED_ENTRIES);
    this.latest = { listing, staleAt: Date.now() + Math.max(FRESH_MS, (Date.now() - started) / WALKING_SHARE) };
    return listing;
  }
}

function listingOf(found: readonly string[], isCut: boolean): Listing {
  const { texts, bundles } = lendingFiles([...new Set(found.filter((uri) => !isSystemLitter(uri)).map(canonicalUri))]);
  return { uris: [...texts, ...bundles].slice(0, MAX_NEIGHBOURS), isCut: isCut || texts.length > MAX_NEIGHBOURS };
}
