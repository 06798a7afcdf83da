import { extensions, Uri, workspace, type Disposable, type Event } from 'vscode';
import { platform } from '#platform';

interface Repository {
  readonly rootUri: Uri;
  readonly state: { readonly onDidChange: Event<void> };
}

/** The little that we use of the built-in Git extension's API. */
interface GitApi {
  readonly git: { readonly path: string };
  getRepository(uri: Uri): Repository | null;
  readonly onDidOpenRepository: Event<Repository>;
  toGitUri(uri: Uri, ref: string): Uri;
}

/** Undefined unless Git is installed and enabled, in a trusted workspace. */
export async function gitApi(): Promise<GitApi | undefined> {
  const git = await extensions.getExtension<{ enabled: boolean; getAPI(version: 1): GitApi }>('vscode.git')?.activate();
  return git?.enabled ? git.getAPI(1) : undefined;
}

/** The file in the working tree that a `git:` URI is a version of. Any other URI stays as it is. */
export function inWorkingTree(uri: Uri): Uri {
  return uri.scheme === 'git' ? Uri.file(queryOf(uri).path) : uri;
}

/** Calls back whenever what a `git:` URI names may have changed, as after a commit or a checkout. */
export function watchRepository(uri: Uri, onTouched: () => void): Disposable {
  let subscription: Disposable | undefined;
  let isDisposed = false;
  const watch = (git: GitApi | undefined): void => {
    if (!git || isDisposed) return;
    const repository = git.getRepository(inWorkingTree(uri));
    subscription?.dispose();
    // After a reload, tabs come back before Git has found its repositories.
    subscription = repository ? repository.state.onDidChange(onTouched) : git.onDidOpenRepository(() => watch(git));
  };
  gitApi().then(watch, () => undefined);
  return {
    dispose() {
      isDisposed = true;
      subscription?.dispose();
    },
  };
}

/** The Git extension serves a file through its `textconv` filter, which turns a bundle into text. This reads the bytes. */
export async function readUnfiltered(uri: Uri): Promise<Uint8Array> {
  const { readGitBlob } = platform;
  // This waits until Git has found its repositories, and fails if there is no such version.
  if (uri.scheme !== 'git' || !readGitBlob || (await workspace.fs.stat(uri)).size === 0)
    return workspace.fs.readFile(uri);
  const git = await gitApi();
  const root = git?.getRepository(uri)?.rootUri;
  if (!git || !root) throw new Error('its Git repository is not open');
  const { path, ref } = queryOf(uri);
  // The extension writes the index as nothing or `~`, and the stages of a merge as `~1` to `~3`.
  const stage = /^~?$|^~(\d)$/.exec(ref);
  return readGitBlob(git.git.path, root.fsPath, stage ? `:${stage[1] ?? 0}` : ref, path);
}

function queryOf(uri: Uri): { path: string; ref: string } {
  return JSON.parse(uri.query) as { path: string; ref: string };
}
