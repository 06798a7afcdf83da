import { remembered } from './remembered';

export type PaneId = 'views' | 'bytes' | 'panel' | 'details';
type SideTab = 'structure' | 'graph' | 'exports';
type PanelTab = 'problems' | 'evaluate' | 'calls' | 'steps' | 'details';

export const sideTab = remembered<SideTab>('sideTab', 'structure');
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
  sideTab.value = tab;
  uncover('views');
}

export function showPanel(tab: PanelTab): void {
  panelTab.value = tab;
  uncover('panel');
}
