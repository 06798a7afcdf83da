import { commands, window, type CodeAction, type Disposable, type Uri } from 'vscode';
import { platform } from '#platform';
import { fromBase64 } from '../../shared/bytes/base64';
import { applyEdit } from '../../shared/protocol/edits';
import { askWhereToSave, BUNDLE_GLOB, nameOf, writeFile } from '../files';
import { confirm, plain, withProgress } from '../messages';
import { command, targetFile, type Services } from '../services';

const CHANGES_SHOWN = 6;
const PROVEN = 'This repair is proven.';
const UNPROVEN =
  'This is a rewrite, not a repair. It makes the file agree with itself, and proves nothing about what it held before.';

export function remedyCommands(services: Services): Disposable[] {
  // A double click sends two requests, and the second would ask again after the first is answered.
  const underWay = new Set<string>();
  const run = async (target: unknown, id: unknown) => {
    const uri = await targetFile(services, target, BUNDLE_GLOB, 'Select a bundle to repair');
    if (!uri || underWay.has(uri.toString())) return;
    underWay.add(uri.toString());
    await applyRemedy(services, uri, String(id)).finally(() => underWay.delete(uri.toString()));
  };
  return [
    command('repair', (target) => run(target, 'repair')),
    command('applyRemedy', run),
    command('quickFix', quickFix),
  ];
}

/** VS Code's own Quick Fix does nothing in a read-only document. */
async function quickFix(): Promise<void> {
  const editor = window.activeTextEditor;
  if (!editor) return;
  const { document, selection } = editor;
  const line = document.lineAt(selection.active).range;
  const actions = await commands.executeCommand<CodeAction[]>('vscode.executeCodeActionProvider', document.uri, line);
  const items = actions.flatMap(({ title, command: fix }) => (fix ? [{ label: title, fix }] : []));
  if (items.length === 0) window.setStatusBarMessage('No fix is available on this line', 3000);
  const picked = items.length > 0 ? await window.showQuickPick(items, { placeHolder: 'Select a fix' }) : undefined;
  if (picked) await commands.executeCommand(picked.fix.command, ...((picked.fix.arguments ?? []) as unknown[]));
}

/** Shows what will change, then makes it an ordinary unsaved edit. */
async function applyRemedy({ server, editors }: Services, uri: Uri, id: string): Promise<void> {
  const outcome = await withProgress(`Examining ${nameOf(uri)}`, (token) =>
    server.request('remedy', { uri: uri.toString(), id }, { token }),
  );
  if ('refusal' in outcome) {
    await window.showWarningMessage(plain(`${nameOf(uri)} was not changed.`), {
      modal: true,
      detail: plain(outcome.refusal),
    });
    return;
  }
  const { offer, summary, changes, edit } = outcome;
  const listed = changes.slice(0, CHANGES_SHOWN).map(({ message }) => message);
  if (changes.length > CHANGES_SHOWN) listed.push('…');
  const detail = [summary, listed.join('\n'), offer.kind === 'repair' ? PROVEN : UNPROVEN].filter(Boolean).join('\n\n');
  if (!(await confirm(`${offer.title}: ${nameOf(uri)}`, detail, offer.title))) return;

  if (offer.makesNewFile) {
    const destination = await askWhereToSave(uri, '-intact.arboricx', offer.title);
    if (!destination) return;
    await writeFile(destination, fromBase64(edit.base64));
    await editors.reveal(destination);
    return;
  }
  const view = await editors.reveal(uri);
  await view.document.edit(offer.title, (bytes) => {
    const edited = applyEdit(bytes, edit, platform.sha256);
    if (!edited) throw new Error('The file has changed meanwhile, so nothing was done. Try again.');
    return edited;
  });
  view.post({ type: 'reveal', range: { offset: edit.offset, length: 1 } });
}
