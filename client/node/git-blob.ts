import { execFile } from 'node:child_process';
import { relative, sep } from 'node:path';
import { promisify } from 'node:util';
import { MAX_FILE_BYTES } from '../../shared/bytes/limits';

/** `revision` is a commit, or `:N` for a stage of the index. */
export async function readGitBlob(git: string, root: string, revision: string, path: string): Promise<Uint8Array> {
  const name = `${revision}:${relative(root, path).replaceAll(sep, '/')}`;
  const options = { cwd: root, encoding: 'buffer', maxBuffer: MAX_FILE_BYTES, windowsHide: true } as const;
  const { stdout } = await promisify(execFile)(git, ['cat-file', 'blob', '--', name], options);
  return stdout;
}
