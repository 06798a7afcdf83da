import { toHex } from '../../../shared/bytes/hex';
import type { Sha256 } from '../../../shared/bytes/sha256';
import { encodeUtf8 } from '../../../shared/bytes/text';
import type { Definition } from '../../../shared/languages/module';
import type { Entry } from '../../../shared/program/file';
import type { Linker } from '../../../shared/program/link';
import type { ProjectFile } from './project-file';

/** For these definitions, a hash of their code and of all the code that they use. A faulty one has none. */
export function fingerprintsOf(entries: readonly Entry[], linker: Linker, sha256: Sha256): Map<Definition, string> {
  const fingerprints = new Map<Definition, string>();
  for (const { file, definition } of linker.inOrder([...linker.reach(entries)!.values()])) {
    const { code, name, place, references } = definition;
    const used = references.map((reference) => fingerprints.get(linker.targetsOf({ file, reference })[0]!.definition));
    const own = code ?? `${(file as ProjectFile).id} ${place}`;
    fingerprints.set(definition, toHex(sha256.digest(encodeUtf8(JSON.stringify([own, name, used])))));
  }
  return fingerprints;
}
