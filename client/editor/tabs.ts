import { commands, TabInputCustom, TabInputNotebook, TabInputText, window, type Tab, type Uri } from 'vscode';
import { isWithin } from '../../shared/protocol/uris';
import { VIEW_TYPE } from './provider';

export function fileOfTab({ input }: Tab): Uri | undefined {
  const hasFile = input instanceof TabInputCustom || input instanceof TabInputText || input instanceof TabInputNotebook;
  return hasFile ? input.uri : undefined;
}

export function isOurs({ input }: Tab): boolean {
  return input instanceof TabInputCustom && input.viewType === VIEW_TYPE;
}

/** The tabs, of any editor, on this file or on those in this folder. */
export function tabsWithin(place: string): Tab[] {
  return window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .filter((tab) => {
      const file = fileOfTab(tab);
      return file && isWithin(file.toString(), place);
    });
}

/** Gives up quietly when the time is over. */
export function whenTabs(condition: () => boolean, timeoutMs: number): Promise<void> {
  return new Promise((resolve) => {
    const settle = (isLate = false) => {
      if (!isLate && !condition()) return;
      clearTimeout(timer);
      subscription.dispose();
      resolve();
    };
    const timer = setTimeout(settle, timeoutMs, true);
    const subscription = window.tabGroups.onDidChangeTabs(() => settle());
    settle();
  });
}

/** Afterwards, each group has the same tab in front as before. */
export async function keepingFrontTabs(work: () => Promise<void>): Promise<void> {
  const fronts = window.tabGroups.all.flatMap(({ activeTab }) => activeTab ?? []);
  await work();
  for (const tab of fronts.flatMap((front) => current(front) ?? [])) if (!tab.isActive) await bringToFront(tab);
}

/** VS Code makes all its tab objects anew now and then, and the old ones no longer change. Undefined if it has closed. */
export function current(tab: Tab): Tab | undefined {
  const identityOf = (one: Tab) => `${isOurs(one)} ${fileOfTab(one)?.toString() ?? one.label}`;
  const group = window.tabGroups.all.find(({ viewColumn }) => viewColumn === tab.group.viewColumn);
  return group?.tabs.find((other) => identityOf(other) === identityOf(tab));
}

/** Leaves the keyboard where it is, if the kind of tab allows that. */
function bringToFront(tab: Tab): Thenable<unknown> | undefined {
  const { input, group, isPreview } = tab;
  const options = { viewColumn: group.viewColumn, preserveFocus: true, preview: isPreview };
  if (input instanceof TabInputText) return commands.executeCommand('vscode.openWith', input.uri, 'default', options);
  if (input instanceof TabInputCustom)
    return commands.executeCommand('vscode.openWith', input.uri, input.viewType, options);
  if (group.isActive) return commands.executeCommand('workbench.action.openEditorAtIndex', group.tabs.indexOf(tab));
  return undefined;
}
