import { QuickPickItemKind, window, type QuickPickItem } from 'vscode';
import { printable } from '../../shared/bytes/text';
import type { MetadataChanges } from '../../shared/formats/arboricx/writer/metadata';
import type { Metadata } from '../../shared/formats/arboricx/manifest/model';
import { plain } from '../messages';

const LABELS: Record<keyof Metadata, string> = {
  package: 'Package',
  version: 'Version',
  description: 'Description',
  license: 'License',
  createdBy: 'Created by',
};
const KEYS = Object.keys(LABELS) as (keyof Metadata)[];

/** Lets the user change any field, or take them all as they are with Enter. Undefined if cancelled. */
export async function askForMetadata(fileName: string, kept: Metadata): Promise<MetadataChanges | undefined> {
  const title = plain(`Pack ${fileName}`);
  const changes: MetadataChanges = {};
  for (;;) {
    const metadata = { ...kept, ...changes };
    const picked = await window.showQuickPick(itemsFor(metadata), {
      title,
      placeHolder: 'Press Enter to pack, or select a field to change',
      ignoreFocusOut: true,
    });
    if (!picked?.key) return picked && changes;
    const value = await window.showInputBox({
      title,
      prompt: `${picked.label}. Leave it empty for none.`,
      value: metadata[picked.key] ?? '',
      ignoreFocusOut: true,
    });
    if (value !== undefined) changes[picked.key] = value || null;
  }
}

function itemsFor(metadata: MetadataChanges): (QuickPickItem & { key?: keyof Metadata })[] {
  return [
    { label: '$(package) Pack' },
    { label: 'Metadata', kind: QuickPickItemKind.Separator },
    ...KEYS.map((key) => ({ key, label: LABELS[key], description: plain(printable(metadata[key] ?? '', 200)) })),
  ];
}
