import { Uri, window, workspace, type Disposable } from 'vscode';
import { counted } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import { isDerived } from '../../shared/protocol/sources';
import { packTo } from '../commands/pack';
import { isExampleCopy } from '../example-copies';
import { askWhereToSave, isAbsence, nameOf } from '../files';
import { confirm, plain } from '../messages';
import { SOURCE_LANGUAGES } from '../server';
import { command, type Services } from '../services';

const LISTED_EXPORTS = 10;
const UNSAVED_EDITS =
  'It has unsaved edits. They stay in its editor, which shows the new bundle once you discard them.';

export function packBesideCommand(services: Services): Disposable {
  return command('packBeside', async (clicked) => {
    const document =
      clicked instanceof Uri ? await workspace.openTextDocument(clicked) : window.activeTextEditor?.document;
    if (!document || !SOURCE_LANGUAGES.includes(document.languageId)) throw new Error('Open a source first.');
    const { uri } = document;
    if (document.isUntitled || isDerived(uri.toString())) throw new Error('Save this text as a .tree file first.');
    if (isExampleCopy(uri)) return packExample(services, uri);
    const destination = uri.with({ path: `${uri.path.replace(/\.(tree|lamb|dag)$/i, '')}.arboricx` });
    const replaced = (await exists(destination)) ? destination.toString() : undefined;
    const { dropped } = await services.server.request('planPack', { uri: uri.toString(), replaced });
    const isEdited = services.editors.documentAt(destination.toString())?.unsavedBytes !== undefined;
    const warnings = [dropped?.length !== 0 && lossOf(dropped), isEdited && UNSAVED_EDITS].filter(Boolean).join(' ');
    if (warnings && !(await confirm(`Replace ${nameOf(destination)}?`, warnings, 'Replace'))) return;
    if (await packTo(services, { inputs: [uri], destination, metadata: {} }))
      window.setStatusBarMessage(`$(package) Packed ${plain(nameOf(destination))}`, 5000);
  });
}

/** Beside an example, nothing would show the bundle, and it would replace another example. */
async function packExample(services: Services, source: Uri): Promise<void> {
  const destination = await askWhereToSave(source, '.arboricx', 'Save Bundle');
  if (destination && (await packTo(services, { inputs: [source], destination, metadata: {} })))
    await services.editors.reveal(destination);
}

async function exists(uri: Uri): Promise<boolean> {
  try {
    await workspace.fs.stat(uri);
    return true;
  } catch (error) {
    return !isAbsence(error);
  }
}

function lossOf(dropped: readonly string[] | undefined): string {
  if (!dropped) return 'It is not a valid bundle, so nothing in it can be kept.';
  const names = dropped
    .slice(0, LISTED_EXPORTS)
    .map((name) => printable(name, 80))
    .join(', ');
  const more = dropped.length > LISTED_EXPORTS ? ', …' : '';
  return `It has ${counted(dropped.length, 'export')} that the source does not define: ${names}${more}.`;
}
