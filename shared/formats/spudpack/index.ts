import { counted } from '../../bytes/quantity';
import { between } from '../../bytes/range';
import { field } from '../../inspection/field';
import type { Structure } from '../../inspection/structure';
import type { Format } from '../format';
import { packFields } from './fields';
import { packedFiles } from './files';
import { assetsIn, type Pack } from './layout';
import { packAt, PackReader } from './reader';
import { verifyFile } from './verify';

export const spudpack: Format<Pack> = {
  verify: (bytes) => Promise.resolve(verifyFile(bytes)),
  describe: (bytes, pack) => (pack ? describeVerified(bytes, pack) : describeHead(bytes)),
};

function describeVerified(bytes: Uint8Array, pack: Pack): Structure {
  const summary = versionsOf(pack);
  if (pack.assetCount) summary.push(counted(assetsIn(pack), 'asset'));
  if (pack.dependencyCount) summary.push(counted(pack.dependencies.length, 'dependency', 'dependencies'));
  return { summary, fields: packFields(bytes, pack), packedFiles: () => packedFiles(bytes, pack) };
}

/** Records can only be found by walking them all, which is left to verification. */
function describeHead(bytes: Uint8Array): Structure {
  const pack = packAt(bytes, { offset: 0, length: bytes.length });
  const reader = new PackReader(bytes, pack);
  reader.attempt(() => reader.head());
  const records =
    pack.program && reader.remaining > 0
      ? field('records', 'bytes', between(reader.offset, reader.end), {
          meaning: 'The assets and dependencies. They are listed when verification ends.',
        })
      : undefined;
  return { summary: versionsOf(pack), fields: packFields(bytes, pack, records) };
}

function versionsOf({ version, tag }: Pack): string[] {
  return [version && `version ${version.value}`, tag && `tag ${tag.value}`].filter((phrase) => phrase !== undefined);
}
