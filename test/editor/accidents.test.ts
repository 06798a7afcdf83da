import { expect, test } from 'vitest';
import { withByte } from '../support/bundles';
import { byte, goTo, isDirty, selectionIs, shows, stored, useWorkbench } from './setup';
import { changed, editByte, HELLO, openToEdit, press } from './typing';

const NAMES = ['hello', 'changing', 'fast'].map((name) => `${name}.arboricx`);
const workbench = useWorkbench(
  { ...Object.fromEntries(NAMES.map((name) => [name, HELLO])), '.vscode/settings.json': Buffer.from('{}') },
  {
    keybindings: [
      { key: 'ctrl+alt+j x y', command: 'arboricx.copyBase64' },
      { key: 'ctrl+alt+q', command: 'arboricx.copyHex' },
    ],
  },
);

const character = (editor, offset) => editor.locator(`.text [data-offset="${offset}"]`);

test('keys and pasting change nothing until editing is turned on, which a hint and the title bar offer', async () => {
  const bench = workbench();
  const editor = await bench.open('hello.arboricx');
  const hint = editor.locator('.typing-hint');
  await bench.page.keyboard.type('00');
  await shows(hint, 'Editing is off');
  await bench.page.evaluate(() => navigator.clipboard.writeText('00'));
  await press(bench, 'ArrowRight');
  await shows(hint, /^$/);
  await press(bench, 'Control+v');
  await hint.getByRole('button', { name: 'Start Editing' }).click();
  await editor.locator('.editing-badge').waitFor();
  await press(bench, '7');
  await shows(byte(editor, 1), '7_');
  await bench.page.getByRole('button', { name: 'Stop Editing' }).click();
  await shows(byte(editor, 1), '52');
  await bench.page.getByRole('button', { name: 'Toggle Editing' }).click();
  await editor.locator('.editing-badge').waitFor();
});

test('an editor that is given the keyboard behind another tab gives it back, and takes no typing', async () => {
  const bench = workbench();
  bench.mayChange('hello.arboricx');
  const editor = await openToEdit(bench, 'hello.arboricx');
  await bench.command('Arboricx: Open Listing');
  await bench.textHasKeyboard();
  const stray = await editor.evaluate(() => {
    // As VS Code does when its answer to the closing of the palette comes late.
    window.focus();
    // Real keys would race the keyboard's return.
    const grid = document.querySelector('[role=grid]');
    const type = (key) => !grid.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true }));
    return { hasFocus: document.hasFocus(), tookKeys: type('0') && type('0') };
  });
  expect(stray).toEqual({ hasFocus: true, tookKeys: true });
  await bench.textHasKeyboard();
  await press(bench, 'Control+Home', 'ArrowDown');
  await shows(bench.page.locator('.statusbar'), 'Ln 2, Col 1');

  await bench.open('hello.arboricx');
  await byte(editor, 9).click();
  await bench.page.keyboard.type('7f');
  await changed(editor).toEqual(['7f']);
});

test('while editing, no shortcut types, ours or the user’s, and AltGr does', async () => {
  const bench = workbench();
  const editor = await openToEdit(bench, 'hello.arboricx');
  await character(editor, 0).click();
  await press(bench, 'Control+Alt+j', 'x', 'y');
  await expect.poll(() => bench.clipboard()).toBe('QQ==');
  await press(bench, 'Control+Alt+q');
  await expect.poll(() => bench.clipboard()).toBe('41');
  await goTo(bench, '4');
  await selectionIs(bench, 4);
  await press(bench, 'Control+Alt+-');
  await selectionIs(bench, 0);
  await press(bench, 'Control+k', 'b');
  await shows(bench.page.locator('.statusbar'), 'Arboricx Listing');
  await bench.tab('hello.arboricx').click();

  bench.mayChange('hello.arboricx');
  await character(editor, 2).click();
  await editor.getByRole('grid').evaluate((grid) => {
    const altGr = { key: '@', ctrlKey: true, altKey: true, modifierAltGraph: true, bubbles: true };
    grid.dispatchEvent(new KeyboardEvent('keydown', altGr));
  });
  await changed(editor).toEqual(['40']);
});

test('undo, Escape, save and leaving the cell each drop a half byte, and nothing else', async () => {
  const bench = workbench();
  bench.mayChange('changing.arboricx');
  const editor = await editByte(bench, 'changing.arboricx', 0, '77');
  for (const keys of [['Control+z'], ['Escape'], ['Tab', 'Shift+Tab'], ['ArrowRight', 'ArrowLeft'], ['Control+s']]) {
    await press(bench, 'a');
    await shows(byte(editor, 1), 'a_');
    await press(bench, ...keys);
    await shows(byte(editor, 1), '52');
  }
  await expect.poll(() => stored(bench, 'changing.arboricx')).toEqual(withByte(HELLO, 0, 0x77));
});

test('what is copied pastes as the same bytes in either column, and past a selection only when asked', async () => {
  const bench = workbench();
  bench.mayChange('hello.arboricx');
  const editor = await openToEdit(bench, 'hello.arboricx');
  const hex = (from) => Array.from(HELLO.subarray(from, from + 8), (value) => value.toString(16).padStart(2, '0'));
  for (const [from, cellFrom, cellTo, clipboard] of [
    [0x40, character, character, hex(0x40).join(' ')],
    [0, character, byte, 'ARBORICX'],
  ]) {
    await cellFrom(editor, from).click();
    await cellFrom(editor, from + 7).click({ modifiers: ['Shift'] });
    await press(bench, 'Control+c');
    await expect.poll(() => bench.clipboard()).toBe(clipboard);
    await cellTo(editor, 0x10).click();
    await press(bench, 'Control+v');
    await selectionIs(bench, 0x10, 8);
    await changed(editor).toEqual(hex(from).filter((value) => value !== '00'));
    await press(bench, 'Control+z');
    await changed(editor).toEqual([]);
  }
  await press(bench, 'Escape', 'Shift+ArrowRight', 'Control+v');
  await bench.dialog.getByRole('button', { name: 'Paste What Fits' }).click();
  await changed(editor).toEqual(['41', '52']);
});

test('the read-only settings apply as soon as they change', async () => {
  const bench = workbench();
  const configure = (settings) => bench.write('.vscode/settings.json', Buffer.from(JSON.stringify(settings)));
  const editor = await openToEdit(bench, 'hello.arboricx');
  const included = { 'files.readonlyInclude': { '*.arboricx': true } };
  configure(included);
  await shows(editor.locator('.headline'), 'Read-only');
  await bench.page.keyboard.type('00');
  await shows(editor.locator('.typing-hint'), 'files.readonlyInclude');
  configure({ ...included, 'files.readonlyExclude': { '**/hello.*': true } });
  await editor.locator('.editing-badge').waitFor();
  configure({});
});

test('on a Russian keyboard, undo in a text field is the field’s, and in the bytes is the file’s', async () => {
  const bench = workbench();
  bench.mayChange('hello.arboricx');
  const editor = await editByte(bench, 'hello.arboricx', 9, '7f');
  const session = await bench.page.context().newCDPSession(bench.page);
  const control = async (key, letter) => {
    const stroke = { modifiers: 2, key, code: `Key${letter}`, windowsVirtualKeyCode: letter.charCodeAt(0) };
    for (const type of ['rawKeyDown', 'keyUp']) await session.send('Input.dispatchKeyEvent', { type, ...stroke });
  };
  const field = editor.getByRole('combobox', { name: 'Expression' });
  await editor.getByRole('tab', { name: 'Evaluate' }).click();
  await field.click();
  await bench.page.keyboard.insertText('42');
  await control('я', 'Z');
  await expect.poll(() => field.inputValue()).toBe('');
  await control('н', 'Y');
  await expect.poll(() => field.inputValue()).toBe('42');
  await control('я', 'Z');

  await byte(editor, 11).click();
  await bench.page.keyboard.type('7e7d');
  await control('я', 'Z');
  await bench.page.keyboard.type('7c');
  await changed(editor).toEqual(['7f', '7e', '7c']);
  await control('ф', 'A');
  await selectionIs(bench, 0, HELLO.length);
});

test('typing stops at the end of the file, and pasted bytes may have one digit', async () => {
  const bench = workbench();
  bench.mayChange('hello.arboricx');
  const editor = await openToEdit(bench, 'hello.arboricx');
  await press(bench, 'Control+End', 'ArrowLeft');
  await bench.page.keyboard.type('717273');
  await shows(editor.locator('.typing-hint'), 'past the end');
  await changed(editor).toEqual(['71', '72']);
  await press(bench, 'Control+z');
  await bench.page.keyboard.type('74');
  await changed(editor).toEqual(['71', '74']);
  await bench.page.evaluate(() => navigator.clipboard.writeText('0xA, 0x41, 0xD'));
  await press(bench, 'ArrowLeft', 'ArrowLeft', 'Control+v');
  await changed(editor).toEqual(['0a', '41', '0d']);
});

test('no undo, redo or save is dropped or overtaken, however fast the keys come', async () => {
  const bench = workbench();
  bench.mayChange('fast.arboricx');
  const editor = await openToEdit(bench, 'fast.arboricx');
  const shortcut = (key) => ({ key, code: `Key${key.toUpperCase()}`, keyCode: key.charCodeAt(0) - 32, ctrlKey: true });
  // All in one turn of the page, as they come to a busy one.
  const burst = (...strokes) =>
    editor.getByRole('grid').evaluate((grid, all) => {
      for (const stroke of all)
        grid.dispatchEvent(new KeyboardEvent('keydown', { ...stroke, bubbles: true, cancelable: true }));
    }, strokes);
  const times = (count, stroke) => Array.from({ length: count }, () => stroke);
  await burst(...times(24, { key: '7' }), ...times(10, shortcut('z')), shortcut('y'), shortcut('s'));
  // Each of the 24 steps is verified and drawn.
  await expect.poll(() => stored(bench, 'fast.arboricx'), { timeout: 90_000 }).toEqual(HELLO.slice().fill(0x77, 0, 3));
  await isDirty(bench, 'fast.arboricx').toBe(false);
});
