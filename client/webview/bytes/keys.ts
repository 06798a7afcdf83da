import { fileSize } from '../file';
import { handleKey } from '../parts/input';
import { jumpTo, moveCursor, selectedCard, selection, selectRange } from '../selection';
import { mayBeInChord } from './shortcuts';
import { column, dropHalfByte, typeKey } from './typing';

export function handleGridKey(event: KeyboardEvent, width: number, pageRows: number): void {
  const { cursor } = selection.value;
  const last = fileSize.value - 1;
  const rowStart = cursor - (cursor % width);
  const to = (offset: number) => () => moveCursor(Math.max(0, Math.min(offset, last)), event.shiftKey);
  const up = (rows: number) => to(Math.max(cursor - rows * width, cursor % width));

  const isHandled = handleKey(event, {
    ArrowLeft: to(cursor - 1),
    ArrowRight: to(cursor + 1),
    ArrowUp: up(1),
    ArrowDown: to(cursor + width),
    PageUp: up(pageRows),
    PageDown: to(cursor + pageRows * width),
    Home: to(rowStart),
    End: to(rowStart + width - 1),
    'Mod+Home': to(0),
    'Mod+End': to(last),
    'Mod+ArrowUp': to(0),
    'Mod+ArrowDown': to(last),
    'Mod+a': () => !event.shiftKey && selectRange({ offset: 0, length: last + 1 }, 'bytes'),
    Escape() {
      const isAlsoForVsCode = mayBeInChord.value;
      moveCursor(cursor, false);
      return !isAlsoForVsCode;
    },
    Backspace: dropHalfByte,
    'Mod+z': () => !event.shiftKey && dropHalfByte(),
    Enter: followLink,
    // Tab goes from the hex column to the text column, and then on out of the grid.
    Tab: () => event.shiftKey === (column.value === 'text') && (column.value = event.shiftKey ? 'hex' : 'text'),
  });
  if (isHandled || !typeKey(event)) return;
  event.preventDefault();
  event.stopPropagation();
}

export function followLink(): void {
  const target = selectedCard.value?.target;
  if (target) jumpTo(target);
}
