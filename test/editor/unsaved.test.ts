import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { withByte } from '../support/bundles';
import { corpus, ROOT } from '../support/files';
import { clickInList } from '../support/list-rows';
import { byte, isDirty, shows, stored, useWorkbench } from './setup';
import { editByte, HELLO, press } from './typing';

const NAMES = ['changing', 'renamed', 'hidden', 'case', 'listed', 'folder/moved', 'doomed/inner/kept'].map(
  (name) => `${name}.arboricx`,
);
const workbench = useWorkbench(
  { ...Object.fromEntries(NAMES.map((name) => [name, HELLO])), 'notes.txt': Buffer.from('notes') },
  { settings: { 'explorer.confirmUndo': 'light' }, extensions: [join(ROOT, 'test/support/caseless')] },
);

beforeEach(() => workbench().mayChange(...NAMES));

/** If the Explorer replaces a row just as F2 is pressed, it shows no box and opens no file until F2 is pressed again. */
async function startRenaming(bench, from, to, options = {}) {
  const box = bench.page.locator('.explorer-folders-view input');
  await vi.waitFor(
    async () => {
      if ((await box.count()) === 0) {
        await clickInList(bench.explorerEntry(from), options);
        await press(bench, 'F2');
      }
      await box.fill(to, { timeout: 3000 });
    },
    { timeout: 60_000 },
  );
  await press(bench, 'Enter');
}

/** The edited file has one tab, under this name, which says that it has unsaved edits. */
async function onlyDirtyTabIs(bench, name, folder = 'wörk space') {
  const labels = (tabs) => tabs.map((tab) => tab.querySelector('.monaco-icon-label').ariaLabel);
  const dirty = () => bench.page.locator('.tabs-container .tab.dirty').evaluateAll(labels);
  await expect.poll(dirty).toEqual([expect.stringContaining(`${folder}/${name}`)]);
  await expect.poll(() => bench.tab(name).count()).toBe(1);
}

async function saveAll(bench) {
  await bench.command('File: Save All Files');
  await expect.poll(() => bench.page.locator('.tab.dirty').count()).toBe(0);
}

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

test('when a folder above an edited file is deleted, a banner says so, and saving makes it again', async () => {
  const bench = workbench();
  await clickInList(bench.explorerEntry('doomed'));
  const editor = await editByte(bench, 'kept.arboricx', 11, '07');
  rmSync(bench.path('doomed'), { recursive: true });
  await shows(editor.locator('.conflict'), 'has been deleted');
  await saveAll(bench);
  expect(stored(bench, 'doomed/inner/kept.arboricx')).toEqual(withByte(HELLO, 11, 7));
});

test('unsaved edits outlast a rename that fails, is undone, changes only the case, or changes the extension', async () => {
  const bench = workbench();
  await editByte(bench, 'renamed.arboricx', 11, '08');
  // The name is too long for any file system.
  await startRenaming(bench, 'renamed.arboricx', `${'é'.repeat(200)}.arboricx`);
  await bench.notification('ENAMETOOLONG').waitFor();
  await isDirty(bench, 'renamed.arboricx').toBe(true);

  await startRenaming(bench, 'renamed.arboricx', 'new name.arboricx');
  await onlyDirtyTabIs(bench, 'new name.arboricx');
  await press(bench, 'Control+z');
  await onlyDirtyTabIs(bench, 'renamed.arboricx');
  await startRenaming(bench, 'renamed.arboricx', 'Renamed.arboricx');
  await onlyDirtyTabIs(bench, 'Renamed.arboricx');
  await startRenaming(bench, 'Renamed.arboricx', 'other.bin');
  await onlyDirtyTabIs(bench, 'other.bin');
  await shows(byte(await bench.editor(), 11), '08');
  expect(stored(bench, 'other.bin')).toEqual(HELLO);
  await saveAll(bench);
  expect(stored(bench, 'other.bin')).toEqual(withByte(HELLO, 11, 8));
  expect(existsSync(bench.path('renamed.arboricx'))).toBe(false);
});

test('unsaved edits in the background follow their folder, there and back', async () => {
  const bench = workbench();
  await clickInList(bench.explorerEntry('folder'));
  await editByte(bench, 'moved.arboricx', 11, '07');
  await bench.openFromExplorer('notes.txt');
  await bench.textHasKeyboard();
  await startRenaming(bench, 'folder', 'other');
  await onlyDirtyTabIs(bench, 'moved.arboricx', 'other');
  await bench.tab('notes.txt').and(bench.page.locator('.active')).waitFor();
  await press(bench, 'Control+z');
  // VS Code asks before it tells us of an undone rename. No answer may lose the edits or bring the name back.
  await bench.dialog.getByRole('button', { name: 'Save', exact: true }).click();
  await onlyDirtyTabIs(bench, 'moved.arboricx', 'folder');
  await saveAll(bench);
  expect(stored(bench, 'folder/moved.arboricx')).toEqual(withByte(HELLO, 11, 7));
  expect(existsSync(bench.path('other'))).toBe(false);
});

test('unsaved edits follow a rename though their tab has not been shown since a reload', async () => {
  const bench = workbench();
  await editByte(bench, 'hidden.arboricx', 11, '09');
  await bench.openFromExplorer('notes.txt');
  await bench.textHasKeyboard();
  await bench.backedUp('hidden.arboricx');
  await bench.reload();
  await bench.extensionIsKnown();
  await isDirty(bench, 'hidden.arboricx').toBe(true);
  // A click would show the tab.
  await startRenaming(bench, 'hidden.arboricx', 'found.arboricx', { modifiers: ['Control'] });
  await onlyDirtyTabIs(bench, 'found.arboricx');
  await bench.tab('notes.txt').and(bench.page.locator('.active')).waitFor();
  await saveAll(bench);
  expect(stored(bench, 'found.arboricx')).toEqual(withByte(HELLO, 11, 9));
  expect(existsSync(bench.path('hidden.arboricx'))).toBe(false);
});

test('a listing follows its file to a new name, and back', async () => {
  const bench = workbench();
  const text = bench.page.locator('.editor-instance .view-lines');
  const names = ['listed.arboricx', 'other.arboricx'];
  bench.mayChange(...names);
  await bench.open(names[0]);
  await bench.command('Arboricx: Open Listing');
  await shows(text, names[0]);
  for (const [from, to] of [names, names.toReversed()]) {
    await startRenaming(bench, from, to);
    await bench.tab(`${from}.listing`).waitFor({ state: 'detached' });
    await bench.tab(`${to}.listing`).click();
    await shows(text, new RegExp(`${to}[^]*ARBORICX`));
  }
  await shows(bench.page.locator('.statusbar'), 'Arboricx Listing');
});

// This is last, as it leaves the window on another file system.
test('where the file system ignores case, unsaved edits outlast a rename that changes only the case', async () => {
  const bench = workbench();
  await bench.page.goto(bench.server.urlFor(bench.folder).replace('folder=', 'folder=caseless:'));
  await bench.loaded();
  await bench.extensionIsKnown();
  await editByte(bench, 'case.arboricx', 11, '06');
  await startRenaming(bench, 'case.arboricx', 'Case.arboricx');
  await onlyDirtyTabIs(bench, 'Case.arboricx');
  await shows(byte(await bench.editor(), 11), '06');
  await startRenaming(bench, 'Case.arboricx', 'last.arboricx');
  // VS Code no longer finds the tab by either spelling, so nothing can keep it from asking.
  await bench.dialog.getByRole('button', { name: "Don't Save" }).click();
  await onlyDirtyTabIs(bench, 'last.arboricx');
  await saveAll(bench);
  expect(stored(bench, 'last.arboricx')).toEqual(withByte(HELLO, 11, 6));
});
