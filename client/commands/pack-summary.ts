import { QuickPickItemKind, window, workspace, type QuickPickItem, type Uri } from 'vscode';
import { grouped } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import type { Metadata } from '../../shared/formats/arboricx/manifest/model';
import type { MetadataChanges } from '../../shared/formats/arboricx/writer/metadata';
import { nameOf } from '../files';
import { plain } from '../messages';

const LABELS: Record<keyof Metadata, string> = {
  package: 'Package',
  version: 'Version',
  description: 'Description',
  license: 'License',
  createdBy: 'Created by',
};
const KEYS = Object.keys(LABELS) as (keyof Metadata)[];
const MAX_SHOWN_LENGTH = 200;

/** What the user has said so far. */
export interface Answers {
  readonly inputs: readonly Uri[];
  destination: Uri;
  /** Undefined for all. */
  exports?: string[] | undefined;
  readonly metadata: MetadataChanges;
}

interface Offer {
  readonly name: string;
  readonly input: number;
}

type Item = QuickPickItem & { choice: 'pack' | 'exports' | 'destination' | keyof Metadata };

/** Shows the answers, and changes the one that is selected. `kept` is the metadata that stays unless it is changed. */
export async function reviewAnswers(
  answers: Answers,
  offers: readonly Offer[],
  kept: Metadata,
): Promise<'pack' | 'destination' | undefined> {
  const title = plain(`Pack ${nameOf(answers.destination)}`);
  for (;;) {
    const metadata = { ...kept, ...answers.metadata };
    const picked = await window.showQuickPick(itemsFor(answers, offers, metadata), {
      title,
      placeHolder: 'Press Enter to pack, or select a field to change',
      ignoreFocusOut: true,
    });
    const choice = picked?.choice;
    if (choice === undefined || choice === 'pack' || choice === 'destination') return choice;
    if (choice === 'exports') await chooseExports(answers, offers, title);
    else {
      const prompt = `${LABELS[choice]}. Leave it empty for none.`;
      const value = await window.showInputBox({ title, prompt, value: metadata[choice] ?? '', ignoreFocusOut: true });
      if (value !== undefined) answers.metadata[choice] = value || null;
    }
  }
}

function itemsFor({ exports, destination }: Answers, offers: readonly Offer[], metadata: MetadataChanges): Item[] {
  const shown = (text: string) => plain(printable(text, MAX_SHOWN_LENGTH));
  const chosen = exports
    ? `${grouped(exports.length)} of ${grouped(offers.length)}: ${exports.join(', ')}`
    : `All ${grouped(offers.length)}`;
  return [
    { choice: 'pack', label: '$(package) Pack' },
    { choice: 'exports', label: 'Exports', description: shown(chosen) },
    { choice: 'destination', label: 'Save as', description: shown(workspace.asRelativePath(destination)) },
    { choice: 'pack', label: 'Metadata', kind: QuickPickItemKind.Separator },
    ...KEYS.map((key) => ({ choice: key, label: LABELS[key], description: shown(metadata[key] ?? '') })),
  ];
}

async function chooseExports(answers: Answers, offers: readonly Offer[], title: string): Promise<void> {
  const chosen = answers.exports && new Set(answers.exports);
  const items = offers.map(({ name, input }) => ({
    name,
    label: plain(printable(name, MAX_SHOWN_LENGTH)),
    description: answers.inputs.length > 1 ? plain(nameOf(answers.inputs[input]!)) : undefined,
    picked: chosen?.has(name) ?? true,
  }));
  const placeHolder = 'Select the exports to keep. What they need comes with them';
  const picked = await window.showQuickPick(items, {
    title,
    placeHolder,
    canPickMany: true,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
  if (!picked?.length) return;
  const names = new Set(picked.map(({ name }) => name));
  answers.exports =
    picked.length === items.length ? undefined : offers.map(({ name }) => name).filter((name) => names.has(name));
}
