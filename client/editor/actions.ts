import { commands, env, Uri, window, type Disposable } from 'vscode';
import { fromBase64 } from '../../shared/bytes/base64';
import { counted } from '../../shared/bytes/quantity';
import { encodeUtf8 } from '../../shared/bytes/text';
import { partUri, siblingUri } from '../../shared/protocol/uris';
import type { ViewAction } from '../../shared/protocol/webview';
import { copySelection } from '../commands/copy';
import { raiseLimit } from '../commands/evaluate';
import { asFileName, askWhereToSave, askWhereToSaveAs, nameOf, writeFile } from '../files';
import { confirm, showError } from '../messages';
import { pickFileArgument, saveResultFile, saveResultFiles, saveResultText } from '../program-files';
import type { Services } from '../services';
import { showDefinition } from './definitions';
import { overwrite, paste } from './overwrite';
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
    case 'toggleEditing':
      return view.document.setEditing(!view.document.editState.isEditing);
    case 'saveAs':
      view.panel.reveal();
      return commands.executeCommand('workbench.action.files.saveAs');
    case 'discardEdits': {
      const question = `Discard your edits of ${nameOf(uri)}?`;
      if (!(await confirm(question, 'The editor then shows the file as it is on disk.', 'Discard'))) return undefined;
      view.panel.reveal();
      return commands.executeCommand('workbench.action.files.revert');
    }
    case 'copy':
      return copySelection(services, view, action.form);
    case 'copyText':
      await env.clipboard.writeText(action.text);
      return window.setStatusBarMessage(`Copied ${counted(action.text.length, 'character')}`, 3000);
    case 'remedy':
      return commands.executeCommand('arboricx.applyRemedy', uri, action.id);
    case 'extract':
      return commands.executeCommand('arboricx.extract', uri);
    case 'showSource':
      return commands.executeCommand('arboricx.showSource', uri, action.exportName);
    case 'restartServer':
      return services.server.restart();
    case 'openPart':
      return commands.executeCommand('vscode.open', Uri.parse(partUri(uri.toString(), action.path, action.name)), {
        preview: false,
      });
    case 'openSibling':
      (await services.editors.reveal(Uri.parse(siblingUri(uri.toString(), action.name)))).post({
        type: 'arrived',
      });
      return undefined;
    case 'navigate':
      return commands.executeCommand(`workbench.action.navigate${action.direction === 'back' ? 'Back' : 'Forward'}`);
    case 'preferView':
      return services.editors.preferView(action.view);
    case 'saveSvg': {
      const destination = await (action.name
        ? askWhereToSaveAs(uri, `${asFileName(action.name)}.svg`, 'Save Graph')
        : askWhereToSave(uri, `${action.suffix}.svg`, 'Save Graph'));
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
    case 'saveText':
      return saveResultText(services, uri, action.resultId);
    case 'showDefinition':
      return showDefinition(action.place, view.panel.viewColumn);
    case 'saveFile':
      return saveResultFile(services, uri, action);
    case 'saveFiles':
      return saveResultFiles(services, uri, action.resultId);
    case 'pickFileArgument': {
      const expression = await pickFileArgument(services, uri);
      if (expression) view.post({ type: 'addArgument', expression });
      return undefined;
    }
    case 'raiseLimit':
      if (await raiseLimit(action.limit)) view.post({ type: 'evaluate', expression: action.expression });
      return undefined;
    case 'showError':
      throw new Error(action.message);
  }
}
