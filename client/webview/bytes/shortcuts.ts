// VS Code does not tell a webview that it is waiting for the next key of a chord. So after any shortcut, characters are
// left to VS Code until something shows that the shortcut is over.
import { computed, signal } from '@preact/signals';
import { IS_MAC } from '../parts/input';
import { chordOf, kindOf } from '../parts/keystroke';
import { selection } from '../selection';

/** VS Code gives up on a chord between 5 and 5.5 seconds after its last key. */
const CHORD_TIMEOUT_MS = 6000;

/** Counted, so that the late effect of one shortcut is not taken for the end of the next. */
const unfinished = signal(0);
let timer: number | undefined;

export const mayBeInChord = computed(() => unfinished.value > 0);

export function kindOfKey(event: KeyboardEvent): ReturnType<typeof kindOf> {
  return kindOf(event, IS_MAC);
}

/** A shortcut has had its effect. */
export function shortcutFinished(): void {
  unfinished.value = Math.max(0, unfinished.peek() - 1);
}

function forgetShortcuts(): void {
  unfinished.value = 0;
}

/** Save, undo and redo may have no effect to see, and typing goes on right after them. */
function isSaveOrUndo(event: KeyboardEvent): boolean {
  return (IS_MAC ? event.metaKey : event.ctrlKey) && /^Mod\+[syz]$/.test(chordOf(event, IS_MAC));
}

// VS Code listens on the window too, so these are the keys that it gets.
window.addEventListener('keydown', (event) => {
  const isShortcut = kindOfKey(event) === 'shortcut' || (event.altKey && IS_MAC && event.key.length === 1);
  if (isShortcut && !event.repeat && !isSaveOrUndo(event)) unfinished.value++;
  clearTimeout(timer);
  timer = window.setTimeout(forgetShortcuts, CHORD_TIMEOUT_MS);
});
window.addEventListener('blur', forgetShortcuts);
for (const type of ['copy', 'cut', 'paste']) window.addEventListener(type, shortcutFinished, { capture: true });
selection.subscribe(({ origin }) => {
  if (origin === 'jump') shortcutFinished();
  else if (origin !== 'start') forgetShortcuts();
});
