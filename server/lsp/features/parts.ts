import { MAX_EDITED_BYTES, tooLarge } from '../../../shared/bytes/limits';
import { trailAlong } from '../../../shared/inspection/locate';
import { toBase64 } from '../../../shared/bytes/base64';
import type { Context } from '../context';
import { extractTo } from '../files/extract-to';
import { requireValid } from '../files/snapshot';

/** Content inside a file: opened as a document, or extracted to a folder. */
export function provideParts(context: Context): void {
  const { channel, files } = context;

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
      requireValid(snapshot, 'it is not extracted');
      return extractTo(context, packedFiles(), folder, { overwrite });
    }),
  );
}
