import { join } from 'node:path';
import { byteSize } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import type { ResultFile } from '../../shared/calculus/values/files';
import { printOut } from './output';
import { writeFiles } from './write-files';

/** What any new file gets, less the umask. A program does not get to make one executable. */
const PLAIN_FILE = 0o666;

/** What `eval --save` does. */
export async function saveFiles(files: readonly ResultFile[], folder: string, overwrite: boolean): Promise<void> {
  if (files.length === 0) return void printOut('The result is an empty list: there is no file to save.');
  const packed = files.map(({ name, content }) => ({ path: name, mode: PLAIN_FILE, content }));
  await writeFiles(packed, folder, { overwrite, verb: 'saved', origin: 'the result' });
  for (const { name, mediaType, content } of files) {
    const facts = [printable(mediaType, 120), byteSize(content.length)].filter(Boolean);
    printOut(`${printable(join(folder, name))}: ${facts.join(', ')}`);
  }
}
