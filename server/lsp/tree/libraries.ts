import type { AnyInput } from '../../../shared/program/input';
import type { Context } from '../context';
import type { ProjectFile } from './project-file';
import type { Projects } from './projects';

/** Of the other files in the workspace, nearest first, so many bytes are read for the names of their trees. */
const MAX_LIBRARY_BYTES = 16 * 2 ** 20;

export interface Libraries {
  /** Changes when any of them does. */
  readonly fingerprint: string;
  inputs(): Promise<AnyInput[]>;
}

/** The files of the workspace that could name the trees of a bundle. */
export async function librariesAround(context: Context, projects: Projects, uri: string): Promise<Libraries> {
  const project = await projects.around([await projects.fileAt(uri)], { isWhole: true });
  const sizeOf = (file: ProjectFile) =>
    file.text?.length ??
    context.sources.readSparsely(file.uri, (bytes) => Promise.resolve(bytes.length)).catch(() => Infinity);
  const wanted: ProjectFile[] = [];
  let room = MAX_LIBRARY_BYTES;
  for (const file of project.files.slice(1).filter(({ exports }) => exports.length > 0)) {
    const size = await sizeOf(file);
    if (size > room) continue;
    room -= size;
    wanted.push(file);
  }
  return {
    fingerprint: wanted.map(({ id }) => id).join(),
    // A file that has gone since it was listed lends nothing.
    inputs: async () =>
      (await Promise.all(wanted.map((file) => project.inputs(context, [file]).catch(() => [])))).flat(),
  };
}
