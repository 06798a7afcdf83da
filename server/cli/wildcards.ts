import { existsSync, readdirSync, type Dirent } from 'node:fs';
import { join, parse } from 'node:path';
import { isSystemLitter } from '../../shared/formats/file-patterns';

const IS_WINDOWS = process.platform === 'win32';
const WILDCARD = /[*?]/;

/**
 * What a Unix shell makes of `*`, `?` and `**` in a path, since the shells of Windows leave that to the program. A path
 * that exists as it is written, or that matches nothing, stands for itself.
 */
export function expandWildcards(path: string): string[] {
  if (!WILDCARD.test(path) || existsSync(path)) return [path];
  const { root } = parse(path);
  const parts = path.slice(root.length).split(IS_WINDOWS ? /[\\/]/ : '/');
  if (parts.at(-1) === '**') parts.push('*');
  let found = [root];
  for (const part of parts) found = [...new Set(found.flatMap((folder) => matchesIn(folder, part)))];
  const matches = found.filter((match) => existsSync(match)).sort();
  return matches.length > 0 ? matches : [path];
}

function matchesIn(folder: string, pattern: string): string[] {
  if (pattern === '**') return foldersFrom(folder);
  if (!WILDCARD.test(pattern)) return [join(folder, pattern || '/')];
  return entriesOf(folder, pattern.startsWith('.'))
    .filter(({ name }) => fits(characters(name), characters(pattern)))
    .map(({ name }) => join(folder, name));
}

/** Linked folders are not followed, so a cycle cannot trap it. */
function foldersFrom(root: string): string[] {
  const folders = [root];
  for (const folder of folders) {
    for (const entry of entriesOf(folder, false)) if (entry.isDirectory()) folders.push(join(folder, entry.name));
  }
  return folders;
}

function entriesOf(folder: string, withHidden: boolean): Dirent[] {
  try {
    const entries = readdirSync(folder || '.', { withFileTypes: true });
    return entries.filter(({ name }) => (withHidden ? !isSystemLitter(name) : !name.startsWith('.')));
  } catch {
    // As in a shell, what is no readable folder holds no match.
    return [];
  }
}

const characters = (text: string) => Array.from(IS_WINDOWS ? text.toLowerCase() : text);

/** Goes back to the last `*` only, where a regular expression would take exponential time. */
function fits(name: string[], pattern: string[]): boolean {
  let [at, next, afterStar, starEnd] = [0, 0, -1, 0];
  while (at < name.length) {
    if (pattern[next] === '*') [afterStar, starEnd] = [++next, at];
    else if (pattern[next] === '?' || pattern[next] === name[at]) [at, next] = [at + 1, next + 1];
    else if (afterStar >= 0) [at, next] = [++starEnd, afterStar];
    else return false;
  }
  return pattern.slice(next).every((character) => character === '*');
}
