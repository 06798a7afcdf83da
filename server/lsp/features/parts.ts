import { MAX_EDITED_BYTES, tooLarge } from '../../../shared/bytes/limits';
import { trailAlong } from '../../../shared/inspection/locate';
import { toBase64 } from '../../node/base64';
import { extractFiles } from '../../node/extract';
import { reasonOf } from '../../node/read-file';
import type { Context } from '../context';
import { requireValid } from '../files/snapshot';
import { isOnDisk, pathOf } from '../files/sources';

/** Content inside a file: opened as a document, or extracted to a folder. */
export function provideParts({ channel, files }: Context): void {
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
      if (!isOnDisk(folder)) throw new Error('Files can be extracted only to a folder on disk.');
      requireValid(snapshot, 'it is not extracted');
      return extractFiles(packedFiles(), pathOf(folder), { overwrite }).catch((error: unknown) => {
        throw new Error(`Cannot write to that folder: ${reasonOf(error)}.`);
      });
    }),
  );
}
