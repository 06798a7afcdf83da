import { join } from 'node:path';
import { byteSize } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import type { ResultFile } from '../../shared/calculus/values/files';
import { packedFileOf } from '../../shared/inspection/result-files';
import { printOut } from './output';
import { writeFiles } from './write-files';

/** What `eval --save` does. */
export async function saveFiles(files: readonly ResultFile[], folder: string, overwrite: boolean): Promise<void> {
  if (files.length === 0) return void printOut('The result is an empty list: there is no file to save.');
  await writeFiles(files.map(packedFileOf), folder, { overwrite, verb: 'saved', origin: 'the result' });
  for (const { name, mediaType, content } of files) {
    const facts = [printable(mediaType, 120), byteSize(content.length)].filter(Boolean);
    printOut(`${printable(join(folder, name))}: ${facts.join(', ')}`);
  }
}
