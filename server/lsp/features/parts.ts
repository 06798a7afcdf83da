import { MAX_EDITED_BYTES, tooLarge } from '../../../shared/bytes/limits';
import { trailAlong } from '../../../shared/inspection/locate';
import { toBase64 } from '../../../shared/bytes/base64';
import { reasonOf } from '../../../shared/protocol/file-errors';
import { extractInto } from '../../extraction';
import type { Context } from '../context';
import { clientFolder } from '../files/client-folder';
import { requireValid } from '../files/snapshot';

/** Content inside a file: opened as a document, or extracted to a folder. */
export function provideParts({ platform, channel, files, settings }: Context): void {
  channel.answer('part', ({ uri, path }) =>
    files.use(uri, 'verified', ({ structure }) => {
      const content = trailAlong(structure.fields, path)?.field.part?.read();
      if (!content) throw new Error('The file no longer has this part.');
      if (content.length > MAX_EDITED_BYTES)
        throw new Error(`The part is too large to open: ${tooLarge(content.length, MAX_EDITED_BYTES)}.`);
      return { base64: toBase64(content) };
    }),
  );

  channel.answer('extract', ({ uri, folder, overwrite }) =>
    files.use(uri, 'verified', (snapshot) => {
      const { packedFiles } = snapshot.structure;
      if (!packedFiles)
        throw new Error(`A file of the format "${snapshot.registration.title}" has nothing to extract.`);
      const disk = platform.diskOf(folder);
      if (!disk && !settings.isExtension) throw new Error('Files can be extracted only to a folder on disk.');
      requireValid(snapshot, 'it is not extracted');
      const extraction = disk
        ? disk.extract(packedFiles(), folder, { overwrite })
        : extractInto(packedFiles(), clientFolder(channel, folder), { overwrite });
      return extraction.catch((error: unknown) => {
        throw new Error(`Cannot write to that folder: ${reasonOf(error)}.`);
      });
    }),
  );
}
