import { signal } from '@preact/signals';
import { encodeUtf8 } from '../../../shared/bytes/text';
import type { Column } from '../../../shared/protocol/webview';
import { editState, fileSize } from '../file';
import { send } from '../host';
import { remembered } from '../remembered';
import { moveCursor, selectedRange, selection } from '../selection';

export const column = remembered<Column>('column', 'hex');
/** The first of a byte's two digits. The byte changes once the second is typed. */
export const pendingDigit = signal<string | undefined>(undefined);

selection.subscribe(() => (pendingDigit.value = undefined));

/** True when the key was a character for the column. */
export function typeKey({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  // AltGr, which types characters on many keyboards, comes as Ctrl with Alt.
  const isCharacter = Array.from(key).length === 1 && !metaKey && ctrlKey === altKey;
  if (!isCharacter || (column.value === 'hex' && !/[0-9a-f]/i.test(key))) return false;
  const { readOnly } = editState.value;
  const { offset } = selectedRange.value;
  const high = pendingDigit.value;
  if (readOnly) send({ type: 'showError', message: readOnly });
  else if (column.value === 'hex' && high === undefined) {
    moveCursor(offset, false);
    pendingDigit.value = key.toLowerCase();
  } else {
    const bytes = column.value === 'hex' ? [parseInt(high! + key, 16)] : [...encodeUtf8(key)];
    send({ type: 'overwrite', offset, bytes });
    moveCursor(Math.min(offset + bytes.length, fileSize.value - 1), false);
  }
  return true;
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
    send({
      type: 'paste',
      selection: selectedRange.value,
      text: event.clipboardData?.getData('text/plain') ?? '',
      column: column.value,
    });
  };
  document.addEventListener('copy', onCopy, ended);
  document.addEventListener('paste', onPaste, ended);
}
