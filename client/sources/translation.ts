import { Disposable, languages, LanguageStatusSeverity, Uri, window, workspace } from 'vscode';
import { plain } from '../messages';
import { LAMB_LANGUAGE } from '../server';
import type { Services } from '../services';

/** Says in the language status which translation a `.lamb` file gets, and which namespace. */
export function translationStatus({ server }: Services): Disposable {
  const item = languages.createLanguageStatusItem('arboricx.translation', { language: LAMB_LANGUAGE });
  item.name = 'LambAda Translation';
  item.command = { title: 'Settings', command: 'workbench.action.openSettings', arguments: ['arboricx.lamb'] };
  const shown = (uri: string) => workspace.asRelativePath(Uri.parse(uri));

  async function update(): Promise<void> {
    const document = window.activeTextEditor?.document;
    if (document?.languageId !== LAMB_LANGUAGE) return;
    const found = await server
      .request('translation', { uri: document.uri.toString() })
      .catch((error: unknown) => error as Error);
    if (!found || window.activeTextEditor?.document !== document) return;
    item.severity = found instanceof Error ? LanguageStatusSeverity.Error : LanguageStatusSeverity.Information;
    if (found instanceof Error) [item.text, item.detail] = ['No compiler', plain(found.message)];
    else {
      const { compiler, namespace, root } = found;
      item.text = compiler === undefined ? 'Our own translation' : "The project's compiler";
      item.detail = plain(`${namespace === '' ? 'No namespace' : namespace} in ${shown(root)}`);
    }
  }
  void update();
  return Disposable.from(
    item,
    window.onDidChangeActiveTextEditor(() => void update()),
    workspace.onDidChangeConfiguration((event) => void (event.affectsConfiguration('arboricx.lamb') && update())),
  );
}
