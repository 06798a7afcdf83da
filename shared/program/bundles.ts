// What the command line and the jobs need of the bundle format itself.
import type { Sha256 } from '../bytes/sha256';
import type { Tree } from '../calculus/dag';

export { openBundle, type Bundle } from '../formats/arboricx/bundle';
export { METADATA_KEYS, type MetadataKey } from '../formats/arboricx/constants';
export { remedies } from '../formats/arboricx/remedies';

export async function bundleOfTree(name: string, tree: Tree, sha256: Sha256): Promise<Uint8Array> {
  return (await import('../formats/arboricx/writer/write')).writeBundle({ exports: [{ name, tree }] }, sha256);
}
