import { commands, env, Uri, window, type Disposable } from 'vscode';
import { fromBase64 } from '../../server/node/base64';
import { parseHex } from '../../shared/bytes/hex';
import { counted } from '../../shared/bytes/quantity';
import { spliced } from '../../shared/bytes/splice';
import { encodeUtf8 } from '../../shared/bytes/text';
import { partUri, siblingUri } from '../../shared/protocol/uris';
import type { ViewAction } from '../../shared/protocol/webview';
import { copySelection } from '../commands/copy';
import { raiseLimit } from '../commands/evaluate';
import { askWhereToSave, writeFile } from '../files';
import { showError } from '../messages';
import type { Services } from '../services';
import type { EditorView } from './view';

/** Does for a webview what it cannot do itself. */
export function handleViewActions(services: Services): Disposable {
  return services.editors.onDidAct(({ view, action }) => void act(services, view, action).catch(showError));
}

async function act(services: Services, view: EditorView, action: ViewAction): Promise<unknown> {
  const { uri } = view.document;
  switch (action.type) {
    case 'overwrite':
      return overwrite(view, 'Typing', action.offset, Uint8Array.from(action.bytes));
    case 'paste':
      return paste(view, action);
    case 'copy':
      return copySelection(services, view, action.form);
    case 'copyText':
      await env.clipboard.writeText(action.text);
      return window.setStatusBarMessage(`Copied ${counted(action.text.length, 'character')}`, 3000);
    case 'remedy':
      return commands.executeCommand('arboricx.applyRemedy', uri, action.id);
    case 'extract':
      return commands.executeCommand('arboricx.extract', uri);
    case 'restartServer':
      return services.server.restart();
    case 'openPart':
      return commands.executeCommand('vscode.open', Uri.parse(partUri(uri.toString(), action.path, action.name)), {
        preview: false,
      });
    case 'openSibling':
      return services.editors.reveal(Uri.parse(siblingUri(uri.toString(), action.name)));
    case 'saveSvg': {
      const destination = await askWhereToSave(uri, '.svg', 'Save Graph');
      return destination && writeFile(destination, encodeUtf8(action.svg));
    }
    case 'saveResult': {
      const destination = await askWhereToSave(uri, '-result.arboricx', 'Save Result as a Bundle');
      if (!destination) return undefined;
      const { base64 } = await services.server.request('bundleResult', {
        uri: uri.toString(),
        resultId: action.resultId,
      });
      await writeFile(destination, fromBase64(base64));
      return services.editors.reveal(destination);
    }
    case 'raiseLimit':
      if (await raiseLimit(action.limit)) view.post({ type: 'evaluate', expression: action.expression });
      return undefined;
    case 'showError':
      throw new Error(action.message);
  }
}

/** Every offset in these formats is absolute, so editing never moves bytes or changes the file's size. */
function overwrite({ document }: EditorView, label: string, offset: number, inserted: Uint8Array): Promise<void> {
  return document.edit(label, (bytes) => {
    const excess = offset + inserted.length - bytes.length;
    if (excess > 0)
      throw new Error(`Nothing was changed: that would go ${counted(excess, 'byte')} past the end of the file.`);
    return spliced(bytes, { offset, length: inserted.length }, inserted);
  });
}

async function paste(
  view: EditorView,
  { selection, text, column }: Extract<ViewAction, { type: 'paste' }>,
): Promise<void> {
  const bytes = column === 'hex' ? parseHex(text) : encodeUtf8(text);
  if (!bytes)
    throw new Error('The clipboard does not hold pairs of hex digits. To paste it as text, paste in the text column.');
  if (selection.length > 1 && bytes.length > selection.length) {
    throw new Error(
      `Nothing was changed: the clipboard holds ${counted(bytes.length, 'byte')}, and the selection only ${selection.length}. Select one byte to paste from there on.`,
    );
  }
  if (bytes.length === 0) return;
  await overwrite(view, 'Paste', selection.offset, bytes);
  view.post({ type: 'reveal', range: { offset: selection.offset, length: bytes.length } });
}
