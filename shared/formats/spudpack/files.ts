import { slice } from '../../bytes/range';
import type { PackedFile } from '../../inspection/structure';
import { assetsIn, type Pack } from './layout';
import { assetAt, nameOf } from './reader';

export const SOURCE_NAME = 'template.spud';
const DEPENDENCY_FOLDER = 'dependencies';
const PLAIN_MODE = 0o644;

/** The assets lie beside the source, which names them by relative paths. Dependencies stay whole packs. */
export function packedFiles(bytes: Uint8Array, pack: Pack): PackedFile[] {
  const files = Array.from({ length: assetsIn(pack) }, (_, index): PackedFile => {
    const { path, mode, data } = assetAt(bytes, pack, index);
    const name = nameOf(bytes, path);
    return { path: name, mode: mode.value, content: name.endsWith('/') ? undefined : slice(bytes, data.content) };
  });
  const taken = new Set(files.map(({ path }) => path.split('/', 1)[0]!.toLowerCase()));
  if (pack.source) {
    files.push({ path: freeName(SOURCE_NAME, taken), mode: PLAIN_MODE, content: slice(bytes, pack.source.content) });
  }
  const folder = freeName(DEPENDENCY_FOLDER, taken);
  for (const { name, blob } of pack.dependencies) {
    files.push({ path: `${folder}/${nameOf(bytes, name)}.spp`, mode: PLAIN_MODE, content: slice(bytes, blob.content) });
  }
  return files;
}

/** The names are ours, so they give way to the assets. */
function freeName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  for (let attempt = 2; taken.has(name); attempt++) name = wanted.replace(/\.|$/, `-${attempt}$&`);
  return name;
}
