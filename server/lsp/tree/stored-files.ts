import { tooLarge } from '../../../shared/bytes/limits';
import { BUNDLE_FORMAT } from '../../../shared/formats/registry';
import { cite, firstError } from '../../../shared/inspection/finding';
import { placesByDefault } from '../../../shared/inspection/structure';
import { notationNamed } from '../../../shared/languages';
import { decodeSource } from '../../../shared/languages/decode';
import { isLamb } from '../../../shared/program/discovery';
import { reasonOf } from '../../../shared/protocol/file-errors';
import { fileNameOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { layoutOf } from './lamb-roots';
import { listedBundle, sourceFile, unreadableFile, verifiedBundle, type ProjectFile } from './project-file';
import { Source } from './source';

/** A larger text that is not open lends no names, since it would be parsed on the server's own thread. */
export const MAX_NEIGHBOUR_BYTES = 2 ** 20;
/** A file that nothing has asked about for this long is forgotten. */
const KEPT_MS = 120_000;

/** How far to trust what is known of a file: for so many milliseconds, or not even if its stamp is the same. */
export type Trust = number | 'never';

export interface StoredFile {
  /** The same for all names of one file. */
  readonly identity: string;
  file(): Promise<ProjectFile>;
}

interface Known extends StoredFile {
  readonly stamp: string;
  checkedAt: number;
  askedAt: number;
  read?: Promise<ProjectFile> | undefined;
  isVerified?: boolean;
}

/** Reads files as they are stored, and remembers them until they change. */
export class StoredFiles {
  private readonly known = new Map<string, Known>();

  constructor(private readonly context: Context) {
    setInterval(() => this.forgetUnused(), KEPT_MS);
  }

  async at(uri: string, trust: Trust): Promise<StoredFile> {
    const { sources, platform, files, settings } = this.context;
    const before = this.known.get(uri);
    if (before) before.askedAt = Date.now();
    if (before && trust !== 'never' && Date.now() - before.checkedAt < trust) return before;
    const edited = files.get(uri);
    const content = edited?.isUnsaved ? (edited.snapshot?.contentId ?? '') : await sources.stampOf(uri);
    const stamp = isLamb(uri) ? content + layoutOf(settings) : content;
    const known = this.known.get(uri);
    if (known?.stamp === stamp && trust !== 'never') {
      known.checkedAt = Date.now();
      return known;
    }
    const identity = (await platform.diskOf(uri)?.identityOf(uri)) ?? uri;
    let earlier = known?.read;
    const now: Known = {
      stamp,
      identity,
      checkedAt: Date.now(),
      askedAt: Date.now(),
      file: () => {
        now.read ??= this.read(uri, earlier);
        earlier = undefined;
        return now.read;
      },
    };
    this.known.set(uri, now);
    return now;
  }

  /** Gives a bundle its trees, or finds that it is invalid and lends nothing. */
  async verify(uri: string): Promise<void> {
    const known = this.known.get(uri);
    if (known && !known.isVerified) {
      known.isVerified = true;
      known.read = this.readWhole(uri);
    }
    await known?.read;
  }

  private async read(uri: string, earlier: Promise<ProjectFile> | undefined): Promise<ProjectFile> {
    const { sources, platform, files, settings } = this.context;
    if (files.get(uri)?.isUnsaved) return this.readWhole(uri);
    const read = sources.readSparsely(uri, async (bytes, fill): Promise<ProjectFile> => {
      if (BUNDLE_FORMAT.fileName.test(fileNameOf(uri))) {
        const listed = await (await BUNDLE_FORMAT.load()).listExports?.(bytes, fill, { sha256: platform.sha256 });
        return listedBundle(uri, listed ?? []);
      }
      if (bytes.length > MAX_NEIGHBOUR_BYTES) throw new Error(tooLarge(bytes.length, MAX_NEIGHBOUR_BYTES));
      await fill({ offset: 0, length: bytes.length });
      const { text, error } = decodeSource(bytes);
      if (error) return unreadableFile(uri, error.message);
      const before = await earlier;
      if (before?.text === text && before.source?.isPlacedBy(settings)) return before;
      return sourceFile(
        new Source(uri, notationNamed(uri) ?? 'tree', text, { earlier: before?.source, found: { uri, settings } }),
      );
    });
    return read.catch((error: unknown) => unreadableFile(uri, `It cannot be read: ${reasonOf(error)}.`));
  }

  private readWhole(uri: string): Promise<ProjectFile> {
    const read = this.context.files.use(uri, 'verified', ({ findings, structure: { programs } }) => {
      const fault = firstError(findings);
      if (fault || !programs) return unreadableFile(uri, `Not a valid bundle${fault ? `: ${cite(fault)}` : '.'}`);
      return verifiedBundle(
        uri,
        programs.dag,
        placesByDefault(programs).map((place) => programs.exports[place]!),
      );
    });
    return read.catch((error: unknown) => unreadableFile(uri, (error as Error).message));
  }

  private forgetUnused(): void {
    for (const [uri, { askedAt }] of this.known) if (Date.now() - askedAt > KEPT_MS) this.known.delete(uri);
  }
}
