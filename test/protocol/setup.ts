import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { corpus, scratchFolder } from '../support/files';
import { connect, uriOf } from '../support/lsp';

export const AS_EXTENSION = { isExtension: true };

/** A server over a new folder. `put` writes bytes, or a corpus file, there and returns its URI. */
export async function serve(options = undefined) {
  const folder = scratchFolder();
  const client = await connect({ folder, options });
  onTestFinished(() => client.stop());
  const path = (name = 'a.arboricx') => join(folder, name);
  const put = (content, name = undefined) => {
    writeFileSync(path(name), typeof content === 'string' ? corpus(content) : content);
    return uriOf(path(name));
  };
  return { client, folder, path, put };
}
