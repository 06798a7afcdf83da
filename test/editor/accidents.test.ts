import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withByte } from '../support/bundles';
import { corpus, ROOT } from '../support/files';
import { clickInList } from '../support/list-rows';
import { byte, goTo, isDirty, selectionIs, shows, stored, useWorkbench } from './setup';

const HELLO = new Uint8Array(readFileSync(join(ROOT, 'examples/hello.arboricx')));
const NAMES = ['hello', 'changing', 'renamed', 'folder/moved'].map((name) => `${name}.arboricx`);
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
const changed = (editor) =>
  expect.poll(() => editor.locator('.hex .changed').evaluateAll((cells) => cells.map((cell) => cell.textContent)));

async function press(bench, ...keys) {
  for (const key of keys) await bench.page.keyboard.press(key);
}

async function openToEdit(bench, name) {
  const editor = await bench.open(name);
  await press(bench, 'F2');
  await editor.locator('.editing-badge').waitFor();
  return editor;
}

async function editByte(bench, name, offset, digits) {
  const editor = await openToEdit(bench, name);
  await byte(editor, offset).click();
  await bench.page.keyboard.type(digits);
  await isDirty(bench, name).toBe(true);
  return editor;
}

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

test('a change on disk under unsaved edits is shown at once', async () => {
  const bench = workbench();
  const name = 'changing.arboricx';
  bench.mayChange(name);
  const editor = await editByte(bench, name, 11, '07');
  const banner = editor.locator('.conflict');
  rmSync(bench.path(name));
  await shows(banner, 'has been deleted');
  bench.write(name, corpus('valid/id'));
  await shows(banner, 'has changed on disk');
  await banner.getByRole('button', { name: 'Discard Edits' }).click();
  await bench.dialog.getByRole('button', { name: 'Discard' }).click();
  await shows(editor.locator('.headline'), / 4 nodes/);
  await isDirty(bench, name).toBe(false);
  expect(await banner.count()).toBe(0);
});

test('unsaved edits follow a file that is renamed, and one in the background whose folder is', async () => {
  const bench = workbench();
  bench.mayChange('renamed.arboricx', 'folder/moved.arboricx', 'new name.arboricx');
  const startRenaming = async (from, to) => {
    await clickInList(bench.explorerEntry(from));
    await press(bench, 'F2');
    await bench.page.locator('.explorer-folders-view input').fill(to);
    await press(bench, 'Enter');
  };
  const rename = async (from, to) => {
    await startRenaming(from, to);
    await expect.poll(() => existsSync(bench.path(to))).toBe(true);
  };
  await clickInList(bench.explorerEntry('folder'));
  await editByte(bench, 'moved.arboricx', 11, '07');
  await editByte(bench, 'renamed.arboricx', 11, '08');
  // The name is too long for any file system.
  await startRenaming('renamed.arboricx', `${'é'.repeat(200)}.arboricx`);
  await bench.notification('ENAMETOOLONG').waitFor();
  await isDirty(bench, 'renamed.arboricx').toBe(true);
  await rename('renamed.arboricx', 'new name.arboricx');
  await isDirty(bench, 'new name.arboricx').toBe(true);
  await shows(byte(await bench.editor(), 11), '08');
  await rename('folder', 'other');
  await expect.poll(() => bench.tab('moved.arboricx').locator('[aria-label*=other]').count()).toBe(1);
  await isDirty(bench, 'moved.arboricx').toBe(true);
  await bench.tab('new name.arboricx').and(bench.page.locator('.active')).waitFor();
  expect(stored(bench, 'other/moved.arboricx')).toEqual(HELLO);
  await bench.command('File: Save All Files');
  await expect.poll(() => stored(bench, 'other/moved.arboricx')).toEqual(withByte(HELLO, 11, 7));
  await expect.poll(() => stored(bench, 'new name.arboricx')).toEqual(withByte(HELLO, 11, 8));
  await expect.poll(() => bench.page.locator('.tab.dirty').count()).toBe(0);
});
