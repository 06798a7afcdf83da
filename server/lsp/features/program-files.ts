import { spellName } from '../../../shared/languages/tree/syntax';
import { decodeSource } from '../../../shared/languages/decode';
import type { ResultFile } from '../../../shared/calculus/values/files';
import { INPUT_READINGS } from '../../../shared/calculus/values/input';
import { previewOf } from '../../../shared/inspection/preview';
import { packedFileOf } from '../../../shared/inspection/result-files';
import { locationOf } from '../../../shared/protocol/file-arguments';
import { faultOfPaths } from '../../extraction';
import type { Context } from '../context';
import { extractTo } from '../files/extract-to';
import { readArgument } from '../files/file-arguments';
import { resultOf } from '../files/results';
import type { Snapshot } from '../files/snapshot';

/** Files that a program takes, and files that it gives. */
export function provideProgramFiles(context: Context): void {
  const { channel, files, sources } = context;

  channel.answer('fileArgument', async ({ uri, file }) => {
    const bytes = await readArgument(sources, file);
    const { text, error } = decodeSource(bytes);
    // As many characters as bytes means ASCII, which is the same tree either way.
    const readings = error ? (['bytes'] as const) : text.length === bytes.length ? (['text'] as const) : INPUT_READINGS;
    return readings.map((reading) => ({ reading, expression: spellName(`${reading}:${locationOf(file, uri)}`) }));
  });

  channel.answer('previewFile', ({ uri, resultId, index }) =>
    files.use(uri, 'verified', (snapshot) => previewOf(fileAt(snapshot, resultId, index))),
  );

  channel.answer('checkFileNames', ({ uri, resultId }) =>
    files.use(uri, 'verified', (snapshot) => ({ fault: faultOfPaths(filesIn(snapshot, resultId).map(packedFileOf)) })),
  );

  channel.answer('saveFiles', ({ uri, resultId, folder, overwrite, only }) =>
    files.use(uri, 'verified', (snapshot) => {
      const chosen = only
        ? [{ ...fileAt(snapshot, resultId, only.index), name: only.name }]
        : filesIn(snapshot, resultId);
      return extractTo(context, chosen.map(packedFileOf), folder, { overwrite, verb: 'saved' });
    }),
  );
}

function filesIn(snapshot: Snapshot, resultId: string): readonly ResultFile[] {
  const { files } = resultOf(snapshot, resultId);
  if (!files) throw new Error('That result is not a file.');
  return files;
}

function fileAt(snapshot: Snapshot, resultId: string, index: number): ResultFile {
  const file = filesIn(snapshot, resultId)[index];
  if (!file) throw new Error('That result has no such file.');
  return file;
}
