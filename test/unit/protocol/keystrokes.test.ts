import { expect, test } from 'vitest';
import { kindOf } from '../../../client/webview/bytes/keystroke';

function stroke(spelling) {
  const [key, ...held] = spelling.split(' ').reverse();
  const has = (name) => held.includes(name);
  return { key, ctrlKey: has('Ctrl'), metaKey: has('Cmd'), altKey: has('Alt'), getModifierState: has };
}

test.each([
  ['b', 'character', 'character'],
  ['Shift É', 'character', 'character'],
  ['AltGraph @', 'character', 'character'],
  ['Ctrl Alt AltGraph @', 'character', 'shortcut'],
  ['Alt å', 'shortcut', 'character'],
  ['Ctrl Alt -', 'shortcut', 'shortcut'],
  ['Ctrl AltGraph \\', 'shortcut', 'shortcut'],
  ['Ctrl k', 'shortcut', 'shortcut'],
  ['Cmd Alt ø', 'shortcut', 'shortcut'],
  ['Alt ArrowLeft', 'shortcut', 'shortcut'],
  ['F8', 'shortcut', 'shortcut'],
  ['Ctrl Control', 'other', 'other'],
  ['Alt Dead', 'other', 'other'],
  ['Tab', 'other', 'other'],
])('%s is a %s, and on a Mac a %s', (spelling, elsewhere, onMac) => {
  expect([false, true].map((isMac) => kindOf(stroke(spelling), isMac))).toEqual([elsewhere, onMac]);
});
