import { computed, signal } from '@preact/signals';
import { encodeUtf8 } from '../../../shared/bytes/text';
import type { Column } from '../../../shared/protocol/webview';
import { editState, fileSize } from '../file';
import { send } from '../host';
import { IS_MAC } from '../parts/input';
import { historyStepOf } from '../parts/keystroke';
import { remembered } from '../remembered';
import { moveCursor, selectedRange, selection } from '../selection';
import { kindOfKey, mayBeInChord, shortcutFinished } from './shortcuts';

export const column = remembered<Column>('column', 'hex');
export const isEditing = computed(() => editState.value.isEditing === true);
/** The first of a byte's two digits. The byte changes once the second is typed. */
export const pendingDigit = signal<string | undefined>(undefined);
/** Why the last key changed nothing. */
export const refusal = signal<'notEditing' | 'afterShortcut' | 'atEnd' | undefined>(undefined);
/** The cursor cannot leave the file, so it stays on the last byte once that has been typed. */
let hasTypedToEnd = false;

/** False when there was none. */
export function dropHalfByte(): boolean {
  const hadOne = pendingDigit.peek() !== undefined;
  pendingDigit.value = undefined;
  return hadOne;
}

for (const place of [selection, column, isEditing, mayBeInChord]) {
  place.subscribe(() => {
    dropHalfByte();
    refusal.value = undefined;
  });
}
for (const place of [selection, column]) place.subscribe(() => (hasTypedToEnd = false));
window.addEventListener('keydown', (event) => {
  if (!historyStepOf(event, IS_MAC)) return;
  hasTypedToEnd = false;
  refusal.value = undefined;
});
isEditing.subscribe(shortcutFinished);
window.addEventListener('focusout', dropHalfByte);
window.addEventListener('keydown', (event) => kindOfKey(event) === 'shortcut' && dropHalfByte());

/** A key either types or goes to VS Code, never both. True when it is not for VS Code. */
export function typeKey(event: KeyboardEvent): boolean {
  const { key, altKey } = event;
  if (kindOfKey(event) !== 'character' || event.isComposing) return false;
  const fitsColumn = column.value === 'text' || /^[0-9a-f]$/i.test(key);
  if (altKey && !fitsColumn) return false;
  if (!isEditing.value) {
    if (!mayBeInChord.value && !altKey) refusal.value = 'notEditing';
    return false;
  }
  if (mayBeInChord.value) {
    refusal.value = 'afterShortcut';
    return false;
  }
  if (fitsColumn) type(key);
  return true;
}

function type(key: string): void {
  const { offset } = selectedRange.value;
  const high = pendingDigit.value;
  if (hasTypedToEnd || offset + encodeUtf8(key).length > fileSize.value) {
    refusal.value = 'atEnd';
    return;
  }
  if (column.value === 'hex' && high === undefined) {
    moveCursor(offset, false);
    pendingDigit.value = key.toLowerCase();
    return;
  }
  const bytes = column.value === 'hex' ? [parseInt(high! + key, 16)] : [...encodeUtf8(key)];
  send({ type: 'overwrite', offset, bytes });
  moveCursor(Math.min(offset + bytes.length, fileSize.value - 1), false);
  hasTypedToEnd = offset + bytes.length === fileSize.value;
}

/** VS Code turns the copy and paste keys into these events, whatever they are bound to. */
export function handleClipboard(isFocused: () => boolean, ended: AbortController): void {
  const onCopy = (event: ClipboardEvent) => {
    if (!isFocused()) return;
    event.preventDefault();
    send({ type: 'copy', form: column.value });
  };
  const onPaste = (event: ClipboardEvent) => {
    if (!isFocused()) return;
    event.preventDefault();
    dropHalfByte();
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (!isEditing.value) refusal.value = 'notEditing';
    else if (hasTypedToEnd) refusal.value = 'atEnd';
    else send({ type: 'paste', selection: selectedRange.value, text, column: column.value });
  };
  document.addEventListener('copy', onCopy, ended);
  document.addEventListener('paste', onPaste, ended);
}
