import type { CompilerInput } from '../../../shared/program/compiler';
import { namingRoots, standingOf, type Entry } from '../../../shared/program/file';
import type { AnyInput } from '../../../shared/program/input';
import { Lenders } from '../../../shared/program/lenders';
import { Linker } from '../../../shared/program/link';
import { isStandard } from '../../../shared/program/standard-file';
import { lambCodes } from '../../../shared/program/suite';
import { fileNameOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import type { Compilers, ProjectCompiler } from './compilers';
import type { ProjectFile } from './project-file';
import { shownStandardEntry } from './standard';

/** Some files, among those that could lend them names. */
export class Project {
  readonly files: readonly ProjectFile[];
  readonly lenders: Lenders;
  readonly linker: Linker;
  private closure: ProjectFile[] | undefined;

  /** The first `ownCount` of `found` are those that it is about. `isCut` says that a limit has left files out. */
  constructor(
    readonly found: readonly ProjectFile[],
    private readonly compilers: Compilers,
    private readonly ownCount = 1,
    readonly isCut = false,
  ) {
    this.files = [...(namingRoots(found.slice(0, ownCount)) as ProjectFile[]), ...found.slice(ownCount)];
    this.lenders = new Lenders(this.files);
    this.linker = new Linker(this.lenders);
  }

  get own(): ProjectFile {
    return this.files[0]!;
  }

  /** Its own files, and then all that they need, directly or not. */
  get needed(): ProjectFile[] {
    return (this.closure ??= this.lenders.neededBy(this.files.slice(0, this.ownCount)) as ProjectFile[]);
  }

  /** More than one agree, or else make the name ambiguous. */
  lendersOf(name: string, user = this.own): readonly (Entry & { readonly file: ProjectFile })[] {
    const lent = this.lenders.of(name, user) as (Entry & { file: ProjectFile })[];
    return lent[0] && isStandard(lent[0].file) ? [shownStandardEntry(name)] : lent;
  }

  /** Undefined for a name that is unknown or ambiguous. */
  lenderOf(name: string, user = this.own): (Entry & { readonly file: ProjectFile }) | undefined {
    const [first, rival] = this.lendersOf(name, user);
    return rival && this.linker.faultOfUse({ file: user, reference: { name, offset: 0, length: 0 } })
      ? undefined
      : first;
  }

  /** Changes when a compiler of the needed files does. Empty if they have none. */
  async compilerIds(): Promise<string> {
    return [...(await this.compilersOf(this.needed)).values()].flatMap((compiler) => compiler?.id ?? []).join();
  }

  /** Files for a job. The needed ones link there as they do here. What `entries` use is compiled, and remembered. */
  async inputs(
    { sources, files }: Context,
    wanted = this.needed,
    { entries, signal }: { entries?: readonly Entry[]; signal?: AbortSignal } = {},
  ): Promise<AnyInput[]> {
    const compilers = await this.compilersOf(wanted);
    const prepared = new Map<ProjectCompiler | undefined, CompilerInput>();
    for (const compiler of new Set(compilers.values())) {
      if (!compiler) continue;
      const { own: file } = this;
      const codes = [
        ...lambCodes(this.linker, entries ?? file.module.definitions.map((definition) => ({ file, definition }))),
      ];
      const own = codes.flatMap(([{ home }, texts]) => (compilers.get(home!) === compiler ? texts : []));
      prepared.set(compiler, await this.compilers.prepared(compiler, own, signal));
    }
    return Promise.all(
      wanted.map(async ({ uri, source, ...file }): Promise<AnyInput> => {
        const name = fileNameOf(uri);
        if (!source) return { ...standingOf(file), name, bytes: await sources.read(uri, files.get(uri)?.isUnsaved) };
        // The name decides the notation, and an untitled text has no ending.
        const ending = `.${source.notation}`;
        return {
          ...standingOf(file),
          name: name.toLowerCase().endsWith(ending) ? name : name + ending,
          text: source.text,
          compiler: source.place && prepared.get(compilers.get(source.place.home)),
        };
      }),
    );
  }

  /** By the root of each LambAda project among these files. */
  private async compilersOf(files: readonly ProjectFile[]): Promise<Map<string, ProjectCompiler | undefined>> {
    const roots = new Set(files.flatMap(({ source }) => source?.place?.home ?? []));
    return new Map(await Promise.all([...roots].map(async (root) => [root, await this.compilers.of(root)] as const)));
  }
}
