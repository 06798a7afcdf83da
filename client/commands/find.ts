import { InputBoxValidationSeverity, window, type Disposable } from 'vscode';
import { parsePattern } from '../../shared/inspection/pattern';
import type { EditorView } from '../editor/view';
import { showError } from '../messages';
import { viewCommand, type Services } from '../services';

export function findCommands(services: Services): Disposable[] {
  let last = '';

  /** Returns where the match is, if there is one. */
  async function find(view: EditorView, query: string, from: number, step: 1 | -1): Promise<number | undefined> {
    const range = await services.server.request('find', { uri: view.document.uri.toString(), query, from, step });
    if (range) view.post({ type: 'reveal', range });
    return range?.offset;
  }

  function ask(view: EditorView): void {
    const box = window.createInputBox();
    box.title = 'Find';
    box.value = last;
    box.placeholder = 'Hex, with ? for any digit (41 ?? 4f), or text';
    const explain = () => {
      const pattern = parsePattern(box.value);
      box.validationMessage = box.value && 'error' in pattern ? pattern.error : undefined;
      if ('error' in pattern) box.prompt = '';
      else
        box.prompt = pattern.isHex
          ? 'Finds these hex bytes. Put them in quotes to find them as text.'
          : 'Finds this text, in this letter case.';
    };
    box.onDidChangeValue(explain);
    box.onDidAccept(() => {
      if (box.value === '') return;
      last = box.value;
      box.busy = true;
      find(view, last, view.selection.offset, 1)
        .then(
          (offset) =>
            offset === undefined
              ? void (box.validationMessage = { message: 'No match.', severity: InputBoxValidationSeverity.Warning })
              : box.hide(),
          showError,
        )
        .finally(() => (box.busy = false));
    });
    box.onDidHide(() => box.dispose());
    explain();
    box.show();
  }

  async function again(view: EditorView, step: 1 | -1): Promise<void> {
    if (!last) {
      ask(view);
      return;
    }
    const from = view.selection.offset;
    const offset = await find(view, last, from + step, step);
    const hasWrapped = offset !== undefined && (offset - from) * step <= 0;
    if (offset === undefined || hasWrapped)
      window.setStatusBarMessage(offset === undefined ? 'No match' : 'The search went round the end of the file', 3000);
  }

  return [
    viewCommand(services, 'find', ask),
    viewCommand(services, 'findNext', (view) => again(view, 1)),
    viewCommand(services, 'findPrevious', (view) => again(view, -1)),
  ];
}
