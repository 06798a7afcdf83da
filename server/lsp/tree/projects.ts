import type { TextDocumentPositionParams } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { occurrenceAt, type Occurrence } from '../../../shared/languages/analysis/source-map';
import { borrowedBy } from '../../../shared/program/lenders';
import { canonicalUri } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { Compilers } from './compilers';
import { isUnder } from './lamb-roots';
import { Listings, SELDOM_MS } from './listings';
import { Project } from './project';
import { folderOf, sourceFile, type ProjectFile } from './project-file';
import { Source, sourceIn } from './source';
import { StoredFiles, type Trust } from './stored-files';

const FAR_TRUST_MS = 1000;
const ALWAYS = Infinity;

export interface Wanted {
  /** Every file of the workspace, and not only as many as it takes to find the names that are used. */
  readonly isWhole?: boolean;
  /** `quick` goes by what was last seen of other folders. `exact` reads every file anew, for a change that must be safe. */
  readonly care?: 'quick' | 'exact';
}

/** Finds the files around a source, as the editor has them where they are open. */
export class Projects {
  readonly compilers: Compilers;
  private readonly stored: StoredFiles;
  private readonly listings: Listings;
  /** For a link to an open file: that file's text, as the link's folder has it. */
  private readonly linked = new Map<string, Source>();
  private readonly latest = new WeakMap<ProjectFile, Project[]>();

  constructor(private readonly context: Context) {
    this.compilers = new Compilers(context);
    this.stored = new StoredFiles(context);
    this.listings = new Listings(context);
    context.documents.onDidClose(() => this.linked.clear());
  }

  /** Undefined unless the document is open and a source. */
  open(uri: string): Source | undefined {
    const document = this.context.documents.get(uri);
    return document && sourceIn(document, this.context.settings);
  }

  nameAt({ textDocument, position }: TextDocumentPositionParams): (Occurrence & { source: Source }) | undefined {
    const source = this.open(textDocument.uri);
    const occurrence = source && occurrenceAt(source.map, source.document.offsetAt(position));
    return occurrence && { ...occurrence, source };
  }

  async fileAt(uri: string): Promise<ProjectFile> {
    return (await this.load([canonicalUri(uri)], 0))[0]!.file;
  }

  /** Each source of the workspace once, and those that are open elsewhere. One that has been deleted is none, even if it is open. */
  async allSources(wanted: 'any' | 'new'): Promise<ProjectFile[]> {
    const { documents, settings } = this.context;
    const uris = (await this.listings.ofWorkspace(wanted)).uris.filter((uri) => /\.(tree|lamb)$/i.test(uri));
    const folders = settings.folders.map(canonicalUri);
    const elsewhere = documents
      .keys()
      .flatMap((uri) => this.open(uri) ?? [])
      .filter(
        ({ uri, isDerived }) =>
          !isDerived && URI.parse(uri).query === '' && !folders.some((folder) => isUnder(folder, canonicalUri(uri))),
      );
    const loaded = await this.load(
      [...uris, ...elsewhere.map(({ uri }) => canonicalUri(uri))],
      wanted === 'new' ? 0 : FAR_TRUST_MS,
    );
    const seen = new Set<string>();
    return loaded
      .filter(({ file, identity }) => file.source && seen.size < seen.add(identity).size)
      .map(({ file }) => file);
  }

  /** The same for all names of one file. */
  async identityOf(uri: string): Promise<string> {
    return (await this.stored.at(canonicalUri(uri), ALWAYS)).identity;
  }

  of(source: Source, wanted?: Wanted): Promise<Project> {
    return this.around([sourceFile(source)], wanted);
  }

  /** A name is looked for in the folder of the file that uses it, and then in the rest of the workspace. */
  async around(own: readonly ProjectFile[], { isWhole = false, care }: Wanted = {}): Promise<Project> {
    const placed = own.filter(hasFolder);
    const isAlone = !isWhole && own.every((file) => borrowedBy(file).size === 0);
    if (isAlone || own.some(({ source }) => source?.isDerived)) return this.projectOf(own, own, false);
    const ownUris = placed.map(({ uri }) => canonicalUri(uri));
    const folders = [...new Set(ownUris.map(folderOf))];
    const listings = await Promise.all(folders.map((folder) => this.listings.ofFolder(folder, ownUris)));
    const near = listings.flatMap(({ uris }) => uris);
    const roots = placed.flatMap(({ source }) => source?.place?.home ?? []);
    this.listings.include(roots);
    // Only its own project lends to a .lamb file, but any file may borrow from one.
    const keepsToRoots = roots.length === own.length && (!isWhole || care === 'quick');
    let far: readonly string[] | undefined;
    let trust: { near: Trust; far: Trust } =
      care === 'exact' ? { near: 'never', far: 'never' } : { near: 0, far: care ? ALWAYS : FAR_TRUST_MS };
    const checked = new Set<string>();

    for (;;) {
      const loaded = [...(await this.load(near, trust.near)), ...(await this.load(far ?? [], trust.far))];
      const project = this.projectOf(
        own,
        await this.withoutRepeats(own, loaded),
        listings.some(({ isCut }) => isCut),
      );
      trust = { near: ALWAYS, far: far ? ALWAYS : trust.far };
      // An old version from Git belongs to no state of the workspace.
      const mayLookFar = !far && own.every(({ uri }) => URI.parse(uri).query === '');
      if (mayLookFar && (isWhole || project.lenders.leavesLacking(project.needed))) {
        const lacksOnlyStandard =
          care !== 'exact' && !isWhole && !project.lenders.leavesLacking(project.needed, { exceptStandard: true });
        if (lacksOnlyStandard && !care) trust.far = SELDOM_MS;
        const listing = await this.listings.ofWorkspace(
          care === 'exact' ? 'new' : lacksOnlyStandard ? 'seldom' : care ? 'any' : 'recent',
        );
        listings.push(listing);
        far = listing.uris.filter(
          (uri) => !folders.includes(folderOf(uri)) && (!keepsToRoots || roots.some((root) => isUnder(root, uri))),
        );
        continue;
      }
      // Only what is needed is worth a close look: whether it has just changed, and whether a bundle is valid.
      const unchecked = (
        isWhole && care === 'exact'
          ? (project.lenders.neededBy(project.files.filter(({ source }) => source)) as ProjectFile[])
          : project.needed
      ).filter(
        (file) =>
          !own.includes(file) &&
          !checked.has(file.uri) &&
          (!folders.includes(folderOf(file.uri)) || isOnlyListed(file)),
      );
      if (unchecked.length === 0) return project;
      for (const { uri } of unchecked) checked.add(uri);
      await Promise.all(unchecked.map((file) => this.check(file)));
    }
  }

  private async check({ uri, source }: ProjectFile): Promise<void> {
    await this.stored.at(canonicalUri(uri), 0);
    if (!source) await this.stored.verify(uri);
  }

  /** While no file changes, what the linker has found is kept. */
  private projectOf(own: readonly ProjectFile[], files: readonly ProjectFile[], isCut: boolean): Project {
    const recent = this.latest.get(own[0]!) ?? [];
    const isSame = ({ found }: Project) => found.length === files.length && found.every((file, i) => file === files[i]);
    const project =
      recent.find((other) => other.isCut === isCut && isSame(other)) ??
      new Project(files, this.compilers, own.length, isCut);
    this.latest.set(own[0]!, [project, ...recent.filter((other) => other !== project).slice(0, 1)]);
    return project;
  }

  /** A file that is in one folder under two names counts once. */
  private async withoutRepeats(own: readonly ProjectFile[], loaded: readonly Loaded[]): Promise<ProjectFile[]> {
    const seen = new Set<string>();
    for (const { uri, home } of own) seen.add(`${home ?? ''} ${await this.identityOf(uri)}`);
    const isNew = ({ file, identity }: Loaded) => seen.size < seen.add(`${file.home ?? ''} ${identity}`).size;
    return [...own, ...loaded.filter(isNew).map(({ file }) => file)];
  }

  private async load(uris: readonly string[], trust: Trust): Promise<Loaded[]> {
    if (uris.length === 0) return [];
    const sources = this.context.documents.all().flatMap((document) => sourceIn(document, this.context.settings) ?? []);
    const open = await Promise.all(
      sources
        .filter(({ isDerived }) => !isDerived)
        .map(async (source) => {
          const uri = canonicalUri(source.uri);
          return { source, uri, identity: (await this.stored.at(uri, trust === ALWAYS ? trust : 0)).identity };
        }),
    );
    const listed = new Set(uris);
    return Promise.all(
      uris.map(async (uri): Promise<Loaded> => {
        const exact = open.find((other) => other.uri === uri);
        if (exact) return { file: sourceFile(exact.source), identity: exact.identity };
        const stored = await this.stored.at(uri, trust);
        // Where files have no identity, a text that is open under a name that its folder lacks is the one that differs in case.
        const isRespelled = (other: string) =>
          stored.identity === uri && !listed.has(other) && other.toLowerCase() === uri.toLowerCase();
        const alias = open.find((other) => other.identity === stored.identity || isRespelled(other.uri));
        if (!alias) return { file: await stored.file(), identity: stored.identity };
        return { file: sourceFile(this.linkedSource(uri, alias.source), uri), identity: alias.identity };
      }),
    );
  }

  private linkedSource(link: string, { uri, notation, text, document }: Source): Source {
    const { settings } = this.context;
    const known = this.linked.get(link);
    const source =
      known?.text === text && known.uri === uri && known.isPlacedBy(settings)
        ? known
        : new Source(uri, notation, text, {
            version: document.version,
            earlier: known,
            found: { uri: link, settings },
          });
    this.linked.set(link, source);
    return source;
  }
}

interface Loaded {
  readonly file: ProjectFile;
  readonly identity: string;
}

/** Untitled texts and old versions from Git have none. */
function hasFolder({ uri }: ProjectFile): boolean {
  const { scheme, query } = URI.parse(uri);
  return scheme !== 'untitled' && query === '';
}

function isOnlyListed({ entries, nodeCount }: ProjectFile): boolean {
  return entries !== undefined && nodeCount === undefined;
}
