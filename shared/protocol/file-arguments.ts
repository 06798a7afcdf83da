// In the editor, an expression mentions a file as a name: `text:notes.txt`, or `bytes:` and a path or a URI.
import { URI, Utils } from 'vscode-uri';
import type { InputReading } from '../calculus/values/input';
import { isDraft } from './sources';
import { sourceOf } from './uris';

/** A path that climbs further says less than a URI. */
const MAX_PARENTS = 2;

export function parseFileArgument(name: string): { reading: InputReading; location: string } | undefined {
  const [, reading, location] = /^(text|bytes):(.+)$/s.exec(name) ?? [];
  return location === undefined ? undefined : { reading: reading as InputReading, location };
}

/** The URI that a location means in an expression about `program`. Undefined when it has no folder to start from. */
export function uriOfLocation(location: string, program: string): string | undefined {
  if (isUri(location)) return URI.parse(location).toString();
  const folder = folderOf(program);
  const isOnWindows =
    folder && (/^\/[a-z]:/i.test(folder.path) || (folder.scheme === 'file' && folder.authority !== ''));
  const path = isOnWindows || isWindowsPath(location) ? location.replaceAll('\\', '/') : location;
  if (/^[a-z]:\//i.test(path)) {
    // In a remote window, the drive is one of the machine that has the program.
    const isRemote = folder !== undefined && folder.scheme !== 'file' && isOnWindows;
    return (isRemote ? folder.with({ path: `/${path}` }) : URI.file(path)).toString();
  }
  if (path.startsWith('//') && (isOnWindows || isWindowsPath(location))) return URI.file(path).toString();
  return folder && Utils.resolvePath(folder, path).toString();
}

export function locationOf(file: string, program: string): string {
  const [target, folder] = [URI.parse(file), folderOf(program)];
  if (folder?.scheme !== target.scheme || folder.authority !== target.authority || target.query) return file;
  const [from, to] = [folder, target].map(({ path }) => path.split('/').filter(Boolean)) as [string[], string[]];
  const differs = from.findIndex((name, i) => name !== to[i]);
  const shared = differs < 0 ? from.length : differs;
  const isOnAnotherDrive = shared === 0 && /^[a-z]:$/i.test(to[0] ?? '');
  if (from.length - shared > MAX_PARENTS || isOnAnotherDrive) return file;
  const path = '../'.repeat(from.length - shared) + to.slice(shared).join('/');
  return isUri(path) || isWindowsPath(path) ? `./${path}` : path;
}

/** It starts with a drive, or with the two backslashes of a share. */
function isWindowsPath(location: string): boolean {
  return /^([a-z]:[\\/]|\\\\)/i.test(location);
}

function isUri(location: string): boolean {
  return /^[a-z][\w+.-]+:/i.test(location);
}

/** Where a query says which file is meant, as in Git's URIs, the path leads nowhere else. */
function folderOf(program: string): URI | undefined {
  const uri = URI.parse(isDraft(program) ? sourceOf(program) : program);
  return uri.query || uri.scheme === 'untitled' ? undefined : Utils.dirname(uri);
}
