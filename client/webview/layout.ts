import { remembered } from './remembered';

export const sideTab = remembered<'structure' | 'graph' | 'exports'>('sideTab', 'structure');
export const panelTab = remembered<'problems' | 'evaluate' | 'steps' | 'details' | undefined>('panelTab', undefined);
