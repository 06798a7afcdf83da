import { commands, StatusBarAlignment, window, type Disposable } from 'vscode';
import { hexOffset } from '../shared/bytes/hex';
import { counted } from '../shared/bytes/quantity';
import type { Editors } from './editor/provider';

/** Shows the active editor's cursor and selection, and tells menus what its file can do. */
export function statusBar(editors: Editors): Disposable[] {
  const item = window.createStatusBarItem('arboricx.selection', StatusBarAlignment.Right, 100);
  item.name = 'Arboricx Selection';
  item.command = 'arboricx.goTo';
  item.tooltip = 'Go to Offset, Hash or Export';
  const contexts = new Map<string, boolean>();
  const setContext = (key: string, value: boolean): void => {
    if (contexts.get(key) !== value) void commands.executeCommand('setContext', key, value);
    contexts.set(key, value);
  };

  const update = (): void => {
    const view = editors.active;
    const state = view?.document.state;
    const readable = state && 'size' in state ? state : undefined;
    setContext('arboricx.hasPrograms', readable?.exports !== undefined);
    setContext('arboricx.hasNoBytes', state !== undefined && !readable);
    if (!view || !readable) {
      item.hide();
      return;
    }
    const { offset, length } = view.selection;
    item.text = `Offset ${hexOffset(offset)} (${offset})${length > 1 ? `, ${counted(length, 'byte')} selected` : ''}`;
    item.show();
  };
  return [item, editors.onDidChange(update)];
}
