import { computed, signal } from '@preact/signals';
import type { SideTab } from '../../shared/protocol/webview';
import { canEvaluate } from './file';
import { send } from './host';
import { remembered } from './remembered';

export type PaneId = 'views' | 'bytes' | 'panel' | 'details';
type PanelTab = 'problems' | 'evaluate' | 'calls' | 'steps' | 'details';

const chosenTab = remembered<SideTab | undefined>('sideTab', undefined);
/** The one last chosen in any editor. Only a valid file opens on it, since a fault shows in the structure. */
export const preferredTab = signal<SideTab>('structure');
export const sideTab = computed(() => chosenTab.value ?? (canEvaluate.value ? preferredTab.value : 'structure'));
export const panelTab = remembered<PanelTab | undefined>('panelTab', undefined);
export const maximised = remembered<PaneId | undefined>('maximised', undefined);
export const collapsed = remembered<PaneId[]>('collapsed', []);

/** One of these two stays open, to take the room. */
const NEIGHBOURS: Partial<Record<PaneId, PaneId>> = { views: 'bytes', bytes: 'views' };

export function collapse(pane: PaneId): void {
  maximised.value = undefined;
  collapsed.value = [...collapsed.value.filter((other) => other !== NEIGHBOURS[pane]), pane];
}

const hasLentBytesRoom = remembered('hasLentBytesRoom', false);

/** Collapses the bytes for as long as another pane needs their room. The user can open them all the same. */
export function lendBytesRoom(isNeeded: boolean): void {
  if (isNeeded && !collapsed.value.some((pane) => pane in NEIGHBOURS)) {
    collapsed.value = [...collapsed.value, 'bytes'];
    hasLentBytesRoom.value = true;
  } else if (!isNeeded && hasLentBytesRoom.value) {
    collapsed.value = collapsed.value.filter((pane) => pane !== 'bytes');
    hasLentBytesRoom.value = false;
  }
}

export function toggleMaximised(pane: PaneId): void {
  maximised.value = maximised.value === pane ? undefined : pane;
}

/** Brings a pane into sight, whether it is collapsed or another one fills the editor. */
export function uncover(pane: PaneId): void {
  if (maximised.value !== pane) maximised.value = undefined;
  if (collapsed.value.includes(pane)) collapsed.value = collapsed.value.filter((other) => other !== pane);
}

export function showView(tab: SideTab): void {
  chosenTab.value = tab;
  uncover('views');
}

/** By a click on its tab, as opposed to a command that shows one thing. */
export function chooseView(tab: SideTab): void {
  showView(tab);
  send({ type: 'preferView', view: tab });
}

/** Keeps the tab that the file has opened on, whatever editing makes of the file. */
export function settleView(): void {
  chosenTab.value = sideTab.value;
}

export function showPanel(tab: PanelTab): void {
  panelTab.value = tab;
  uncover('panel');
}
