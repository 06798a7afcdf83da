import type { Binding } from '../../../shared/languages/analysis/source-map';
import { borrowedBy } from '../../../shared/program/lenders';
import { STANDARD_URI } from '../../../shared/protocol/sources';
import type { Project } from './project';
import { sourceFile, type ProjectFile } from './project-file';
import type { Projects, Wanted } from './projects';
import type { Source } from './source';

/** A name in one of the files that mention it. */
export interface Mention {
  readonly file: ProjectFile;
  readonly source: Source;
  readonly binding: Binding;
}

export interface Mentions {
  /** In the files whose names can be followed, that of the question first. A link to one of them is there too. */
  readonly mentions: readonly Mention[];
  /** Undefined for a variable, which no other file can see. */
  readonly project?: Project;
  /** For a name that is exported. */
  readonly exported?: { readonly owner: ProjectFile; readonly users: readonly ProjectFile[] };
}

export async function mentionsOf(
  { source, binding }: Omit<Mention, 'file'>,
  projects: Projects,
  care?: Wanted['care'],
): Promise<Mentions> {
  const own = { file: sourceFile(source), source, binding };
  if (binding.kind === 'variable') return { mentions: [own] };
  const project = await projects.of(source, { isWhole: true, care });
  const name = binding.kind === 'foreign' ? binding.name : binding.definition.name!;
  const lent = binding.kind === 'foreign' ? project.lenderOf(name) : undefined;
  const owner = binding.kind === 'foreign' ? lent?.file : binding.definition.isExported ? project.own : undefined;
  if (!owner) return { mentions: [own], project };

  const isStandard = owner.uri === STANDARD_URI;
  const identity = isStandard ? undefined : await projects.identityOf(owner.uri);
  const owners = new Set<ProjectFile>(isStandard ? [owner] : []);
  for (const { file } of project.lenders.all(name)) {
    if ((await projects.identityOf((file as ProjectFile).uri)) === identity) owners.add(file as ProjectFile);
  }
  const users = project.files.filter(
    (file) =>
      borrowedBy(file).has(name) &&
      project.lenderOf(name, file) &&
      project.lendersOf(name, file).some((found) => owners.has(found.file)),
  );
  const others = [...owners, ...users].flatMap((file): Mention | [] => {
    const map = file.source?.map;
    const definition = owners.has(file) ? file.exports.find((found) => found.name === name)?.definition : undefined;
    const there = definition ? map?.declarationOf(definition) : map?.foreign.get(name);
    return there && file !== project.own ? { file, source: file.source!, binding: there } : [];
  });
  return { mentions: [own, ...others], project, exported: { owner, users } };
}
