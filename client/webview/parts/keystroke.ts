export interface Keystroke {
  readonly key: string;
  readonly code: string;
  readonly keyCode: number;
  readonly shiftKey: boolean;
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

/**
 * The letter by which VS Code knows a key in a shortcut: Ctrl+я is Ctrl+Z. `keyCode` follows the layout where that is
 * Latin, as with German or Dvorak, and the key's place where it is not.
 */
export function letterOf({ key, code, keyCode }: Keystroke): string | undefined {
  const byKeyCode = String.fromCharCode(keyCode);
  if (/^[A-Z]$/.test(byKeyCode)) return byKeyCode.toLowerCase();
  if (/^[a-z]$/i.test(key)) return key.toLowerCase();
  return /^[ -~]$/.test(key) ? undefined : /^Key([A-Z])$/.exec(code)?.[1]?.toLowerCase();
}

/** Such as `Mod+a`, where Mod is Ctrl or Cmd. Letters are lower case whatever Caps Lock says. Shift is left out. */
export function chordOf(stroke: Keystroke, isMac: boolean): string {
  const { key, ctrlKey, metaKey, altKey } = stroke;
  const letter = kindOf(stroke, isMac) === 'shortcut' ? letterOf(stroke) : undefined;
  return `${ctrlKey || metaKey ? 'Mod+' : ''}${altKey ? 'Alt+' : ''}${letter ?? (key.length === 1 ? key.toLowerCase() : key)}`;
}

export function historyStepOf(stroke: Keystroke, isMac: boolean): 'undo' | 'redo' | undefined {
  const chord = chordOf(stroke, isMac);
  if (chord === 'Mod+z') return stroke.shiftKey ? 'redo' : 'undo';
  return chord === 'Mod+y' ? 'redo' : undefined;
}
