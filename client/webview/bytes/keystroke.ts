export interface Keystroke {
  readonly key: string;
  readonly ctrlKey: boolean;
  readonly metaKey: boolean;
  readonly altKey: boolean;
  getModifierState(name: 'AltGraph'): boolean;
}

/** Keys that only change the next one. */
const PREPARING = /^(Shift|Control|Alt|AltGraph|Meta|OS|CapsLock|NumLock|Fn|Dead|Process)$/;

/**
 * AltGr types characters, and so does Option on a Mac. Windows reports AltGr with Ctrl and Alt, so those two alone do
 * not tell it from a shortcut.
 */
export function kindOf(stroke: Keystroke, isMac: boolean): 'character' | 'shortcut' | 'other' {
  const { key, ctrlKey, metaKey, altKey } = stroke;
  if (PREPARING.test(key)) return 'other';
  if (Array.from(key).length > 1) return ctrlKey || metaKey || altKey || /^F\d/.test(key) ? 'shortcut' : 'other';
  const isAltGr = stroke.getModifierState('AltGraph') && ctrlKey === altKey;
  return !metaKey && (isMac ? !ctrlKey : isAltGr || (!ctrlKey && !altKey)) ? 'character' : 'shortcut';
}
