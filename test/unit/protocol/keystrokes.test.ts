import { expect, test } from 'vitest';
import { chordOf, historyStepOf, kindOf } from '../../../client/webview/parts/keystroke';

function stroke(spelling, code = '', keyCode = 0) {
  const [key, ...held] = spelling.split(' ').reverse();
  const has = (name) => held.includes(name);
  return {
    key,
    code,
    keyCode,
    shiftKey: has('Shift'),
    ctrlKey: has('Ctrl'),
    metaKey: has('Cmd'),
    altKey: has('Alt'),
    getModifierState: has,
  };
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

test.each([
  ['Russian', 'Ctrl я', 'KeyZ', 90, 'Mod+z', 'undo'],
  ['Russian', 'Ctrl Shift Я', 'KeyZ', 90, 'Mod+z', 'redo'],
  ['Russian', 'Ctrl н', 'KeyY', 89, 'Mod+y', 'redo'],
  ['Russian', 'Ctrl ы', 'KeyS', 83, 'Mod+s', undefined],
  ['Russian', 'Alt с', 'KeyC', 67, 'Alt+c', undefined],
  ['Russian', 'я', 'KeyZ', 90, 'я', undefined],
  ['Greek', 'Ctrl α', 'KeyA', 65, 'Mod+a', undefined],
  ['Greek, without a key code', 'Ctrl ζ', 'KeyZ', 0, 'Mod+z', 'undo'],
  ['German', 'Ctrl z', 'KeyY', 90, 'Mod+z', 'undo'],
  ['French', 'Ctrl w', 'KeyZ', 87, 'Mod+w', undefined],
  ['Dvorak', 'Ctrl ;', 'KeyZ', 186, 'Mod+;', undefined],
  ['Polish', 'Ctrl Alt AltGraph ż', 'KeyZ', 90, 'Mod+Alt+ż', undefined],
  ['any', 'Ctrl Home', 'Home', 36, 'Mod+Home', undefined],
])('on a keyboard that is %s, %s is known as VS Code knows it', (_, spelling, code, keyCode, chord, step) => {
  const pressed = stroke(spelling, code, keyCode);
  expect([chordOf(pressed, false), historyStepOf(pressed, false)]).toEqual([chord, step]);
});

test('on a Mac, Cmd+Z undoes in any layout, and a letter typed with Option is no shortcut', () => {
  expect(['Cmd z', 'Cmd я', 'Cmd Shift z'].map((keys) => historyStepOf(stroke(keys, 'KeyZ', 90), true))).toEqual([
    'undo',
    'undo',
    'redo',
  ]);
  expect(['Alt ç', 'Cmd Alt ç'].map((keys) => chordOf(stroke(keys, 'KeyC', 67), true))).toEqual(['Alt+ç', 'Mod+Alt+c']);
});
