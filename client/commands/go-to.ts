import { window, type Disposable, type QuickPickItem } from 'vscode';
import { hexOffset } from '../../shared/bytes/hex';
import type { ByteRange } from '../../shared/bytes/range';
import type { ViewCommand } from '../../shared/protocol/webview';
import type { EditorView } from '../editor/view';
import { plain } from '../messages';
import { viewCommand, type Services } from '../services';

const VIEW_COMMANDS: readonly ViewCommand[] = [
  'back',
  'forward',
  'nextProblem',
  'previousProblem',
  'followLink',
  'showGraph',
  'evaluateNode',
  'find',
  'findNext',
  'findPrevious',
];

export function goToCommands(services: Services): Disposable[] {
  return [
    viewCommand(services, 'goTo', (view) => goTo(services, view)),
    ...VIEW_COMMANDS.map((name) => viewCommand(services, name, (view) => view.post({ type: 'command', name }))),
  ];
}

function goTo({ server }: Services, view: EditorView): void {
  const picker = window.createQuickPick<QuickPickItem & { range?: ByteRange }>();
  picker.placeholder = 'Go to an offset (0x1f0, 000001f0, 496, +16, -0x10), a hash (#1a2b) or an export';
  // The server's order is the right one, and this keeps VS Code from sorting by label.
  Object.assign(picker, { sortByLabel: false });
  let latest = Promise.resolve();

  const search = async (query: string): Promise<void> => {
    const found = await server
      .request('destinations', { uri: view.document.uri.toString(), query, cursor: view.cursor })
      .catch((error: unknown) => ({ error: (error as Error).message }));
    if (query !== picker.value) return;
    picker.items =
      'error' in found
        ? [{ label: plain(found.error), alwaysShow: true }]
        : found.map(({ label, offset, length }) => ({
            label: plain(label),
            description: length > 1 ? hexOffset(offset) : '',
            range: { offset, length },
            alwaysShow: true,
          }));
  };

  picker.onDidChangeValue((query) => (latest = search(query)));
  picker.onDidAccept(async () => {
    // Enter may come before the answer to the last keystroke.
    await latest;
    const { range } = picker.items.find((item) => picker.activeItems.includes(item)) ?? picker.items[0] ?? {};
    if (!range) return;
    picker.hide();
    view.post({ type: 'reveal', range });
  });
  picker.onDidHide(() => picker.dispose());
  picker.show();
  latest = search('');
}
