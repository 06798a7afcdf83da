import { chordOf, historyStepOf, letterOf } from './keystroke';

export const IS_MAC = /Macintosh|iPad|iPhone/.test(navigator.userAgent);

/** Follows a drag that began with this event, even outside the element. */
export function drag(start: PointerEvent, onMove: (event: PointerEvent) => void): void {
  const finished = new AbortController();
  const { signal } = finished;
  window.addEventListener('pointermove', (event) => (event.buttons === 0 ? finished.abort() : onMove(event)), {
    signal,
  });
  window.addEventListener('pointerup', ({ pointerId }) => pointerId === start.pointerId && finished.abort(), {
    signal,
  });
}

/** Runs the handler for a key. Unless that returns false, the browser and VS Code do not see the key. */
export function handleKey(event: KeyboardEvent, handlers: Partial<Record<string, () => unknown>>): boolean {
  const handler = handlers[chordOf(event, IS_MAC)];
  if (!handler || event.isComposing || handler() === false) return false;
  event.preventDefault();
  event.stopPropagation();
  return true;
}

/** The keys that move through a list, for `handleKey`. */
export function listKeys(
  index: number,
  count: number,
  page: number,
  moveTo: (index: number) => void,
): Record<string, () => void> {
  const to = (target: number) => () => moveTo(Math.max(0, Math.min(target, count - 1)));
  return {
    ArrowUp: to(index - 1),
    ArrowDown: to(index + 1),
    PageUp: to(index - page),
    PageDown: to(index + page),
    Home: to(0),
    End: to(count - 1),
  };
}

/** For a text field: undo there is for its text, not for the file's bytes. */
export function keepUndo(event: KeyboardEvent): void {
  // With AltGr too, or VS Code would swallow the ż of a Polish keyboard.
  if ((event.ctrlKey || event.metaKey) && /^[yz]$/.test(letterOf(event) ?? '')) event.stopPropagation();
  const step = historyStepOf(event, IS_MAC);
  if (!step) return;
  // Left to itself, the key goes on a Mac to the Edit menu, which is VS Code's.
  event.preventDefault();
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- There is no other way to a field's own history.
  document.execCommand(step);
}
