import { FilePermission, FileSystemError, Uri, window, workspace } from 'vscode';
import { platform } from '#platform';
import { printable } from '../shared/bytes/text';
import { isSystemLitter } from '../shared/formats/file-patterns';
import { reasonOf } from '../shared/protocol/file-errors';
import { NO_SUCH_FILE } from '../shared/protocol/file-state';
import { isDraft } from '../shared/protocol/sources';
import { fileNameOf, sourceOf } from '../shared/protocol/uris';
import { isExampleCopy } from './example-copies';
import { readUnfiltered } from './git';
import { isReadOnlyBySetting } from './read-only-settings';

export { ANY_FORMAT_GLOB, BUNDLE_GLOB } from '../shared/formats/file-patterns';

const READ_ONLY_BY_SETTING = 'The setting files.readonlyInclude makes the file read-only.';

export function nameOf(uri: Uri): string {
  return printable(fileNameOf(uri.toString()));
}

export async function findInWorkspace(glob: string): Promise<Uri[]> {
  const found = await workspace.findFiles(glob);
  return found
    .filter(({ path }) => !path.includes('/node_modules/') && !isSystemLitter(path))
    .sort((a, b) => a.path.localeCompare(b.path));
}

export async function readFile(uri: Uri): Promise<Uint8Array> {
  const bytes = await readIfPresent(uri);
  if (!bytes) throw new Error(`Cannot read ${nameOf(uri)}: ${NO_SUCH_FILE}.`);
  return bytes;
}

/** Undefined when there is no such file. */
export async function readIfPresent(uri: Uri): Promise<Uint8Array | undefined> {
  try {
    return await readUnfiltered(uri);
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw new Error(`Cannot read ${nameOf(uri)}: ${reasonOf(error)}.`, { cause: error });
  }
}

export function isAbsence(error: unknown): boolean {
  return error instanceof FileSystemError && error.code === 'FileNotFound';
}

export async function writeFile(uri: Uri, bytes: Uint8Array): Promise<void> {
  try {
    await (platform.diskOf(uri)?.write(uri, bytes) ?? workspace.fs.writeFile(uri, bytes));
  } catch (error) {
    throw new Error(`Cannot write ${nameOf(uri)}: ${reasonOf(error)}.`, { cause: error });
  }
}

export async function whyReadOnly(uri: Uri): Promise<string | undefined> {
  if (isReadOnlyBySetting(uri)) return READ_ONLY_BY_SETTING;
  return (await isReadOnly(uri)) ? 'The file is read-only.' : undefined;
}

/** A file system refuses by itself, but knows nothing of the settings. */
export function refuseIfReadOnly(uri: Uri): void {
  if (isReadOnlyBySetting(uri)) throw new Error(`Cannot write ${nameOf(uri)}. ${READ_ONLY_BY_SETTING}`);
}

async function isReadOnly(uri: Uri): Promise<boolean> {
  if (workspace.fs.isWritableFileSystem(uri.scheme) === false) return true;
  try {
    const disk = platform.diskOf(uri);
    return disk ? await disk.isReadOnly(uri) : (await workspace.fs.stat(uri)).permissions === FilePermission.Readonly;
  } catch (error) {
    // A deleted file can be saved again.
    return !['ENOENT', 'FileNotFound'].includes((error as { code: string }).code);
  }
}

/** Where what is made from a file goes unless the user says otherwise: beside it, if that can be written and found. */
export function folderBeside(source: Uri): Uri {
  const file = isDraft(source.toString()) ? Uri.parse(sourceOf(source.toString())) : source;
  const canWriteBeside = workspace.fs.isWritableFileSystem(file.scheme) !== false && !isExampleCopy(file);
  return (canWriteBeside ? undefined : workspace.workspaceFolders?.[0]?.uri) ?? Uri.joinPath(file, '..');
}

/** A name from a file or a program is only a suggestion, and must not lead a dialog elsewhere. */
export function asFileName(name: string): string {
  return name.replace(/^\.+|[/\\:*?"<>|]/g, '_');
}

/** Asks where to put a new file, suggesting the name of `source` with another ending. */
export function askWhereToSave(source: Uri, ending: string, title: string): Promise<Uri | undefined> {
  return askWhereToSaveAs(source, fileNameOf(source.toString()).replace(/\.[^.]*$/, '') + ending, title);
}

export async function askWhereToSaveAs(source: Uri, name: string, title: string): Promise<Uri | undefined> {
  const destination = await window.showSaveDialog({ title, defaultUri: Uri.joinPath(folderBeside(source), name) });
  if (destination) refuseIfReadOnly(destination);
  return destination;
}
