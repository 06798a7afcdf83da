import { URI, Utils } from 'vscode-uri';
import { namespaceOf } from '../../../shared/program/discovery';
import { canonicalUri } from '../../../shared/protocol/uris';
import type { Settings } from '../settings';

/** Where a `.lamb` file stands in its project. */
export interface LambPlace {
  /** The folder that namespaces are counted from. */
  readonly home: string;
  readonly namespace: string;
}

export function isUnder(folder: string, uri: string): boolean {
  return uri.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

/** From this one up. */
export function foldersAbove(folder: string): string[] {
  const folders = [URI.parse(folder)];
  for (let at = URI.parse(folder); Utils.dirname(at).path !== at.path; at = Utils.dirname(at))
    folders.push(Utils.dirname(at));
  return folders.map(String);
}

/** The root is the one in the settings, or else the nearest `src`, or else the workspace's folder, or else the file's own. */
export function lambPlaceOf(file: string, { folders, lambRoot }: Settings): LambPlace {
  const uri = canonicalUri(file);
  const above = foldersAbove(Utils.dirname(URI.parse(uri)).toString());
  const workspaces = folders.map((folder) => canonicalUri(folder).replace(/\/$/, ''));
  const workspace = above.findIndex((folder) => workspaces.includes(folder));
  const configured =
    lambRoot === undefined ? [] : workspaces.map((folder) => Utils.resolvePath(URI.parse(folder), lambRoot).toString());
  const nameOf = (folder: string) => Utils.basename(URI.parse(folder));
  const depth = [
    above.findIndex((folder) => configured.includes(folder)),
    above.findIndex((folder, i) => nameOf(folder) === 'src' && (workspace < 0 || i <= workspace)),
    workspace,
    0,
  ].find((found) => found >= 0)!;
  return { home: above[depth]!, namespace: namespaceOf(above.slice(0, depth).reverse().map(nameOf)) };
}

/** All in the settings that a place depends on. */
export function layoutOf({ folders, lambRoot }: Settings): string {
  return JSON.stringify([folders, lambRoot]);
}
