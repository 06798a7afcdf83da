import { window, type Uri } from 'vscode';
import { counted } from '../shared/bytes/quantity';
import { printable } from '../shared/bytes/text';
import type { FileRequests } from '../shared/protocol/server';
import { nameOf } from './files';
import { confirm } from './messages';

const NAMES_SHOWN = 8;

export async function chooseFolder(title: string, openLabel: string, defaultUri?: Uri): Promise<Uri | undefined> {
  const options = { title, openLabel, defaultUri, canSelectFiles: false, canSelectFolders: true };
  return (await window.showOpenDialog(options))?.[0];
}

/** Asks before any file is replaced. Gives how many were written, or undefined if the user would rather not. */
export async function writeWithConsent(
  folder: Uri,
  origin: string,
  write: (overwrite: boolean) => Promise<FileRequests['extract']['result']>,
): Promise<number | undefined> {
  let outcome = await write(false);
  if ('existing' in outcome) {
    const { existing } = outcome;
    const names = existing.slice(0, NAMES_SHOWN).map((path) => printable(path, 100));
    if (existing.length > NAMES_SHOWN) names.push('…');
    const question = `${nameOf(folder)} already has ${counted(existing.length, 'file')} of ${origin}.`;
    if (await confirm(question, names.join('\n'), 'Replace')) outcome = await write(true);
  }
  if ('refused' in outcome) throw new Error(outcome.refused);
  return 'written' in outcome ? outcome.written : undefined;
}
