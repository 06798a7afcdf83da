import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arboricx } from '../support/cli';
import { ROOT } from '../support/files';
import { clickInList } from '../support/list-rows';
import { evaluate, isDirty, reading, shows, useWorkbench } from './setup';

const SOURCE = '-- Puts two things in a list.\npair = \\x y. [x, y]\nboth = pair 4 seven\n';
const workbench = useWorkbench({
  'main.tree': Buffer.from(SOURCE),
  'lib.tree': Buffer.from('seven = 7\n'),
  'scores.tree': join(ROOT, 'test/fixtures/calls/scores.tree'),
  'numbers.tree': join(ROOT, 'test/fixtures/calls/numbers.tree'),
  'sum.tree': Buffer.from('sum = Std.add 1 2\n'),
  'shown.lamb': Buffer.from('word = "new"\nword\n# = old\n"same"\n# = same\n'),
  'watched.tree': Buffer.from('Std.succ 1\n-- = 2'),
  'other.tri': Buffer.from('id = x : x\n'),
});

async function openSource(bench) {
  await bench.openFromExplorer('main.tree');
  await lens(bench, 1).waitFor();
}

const lens = (bench, index) => bench.page.locator('.codelens-decoration a', { hasText: 'Run' }).nth(index);
const word = (bench, text) => bench.page.locator('.view-line span span', { hasText: new RegExp(`^${text}$`) });

test('a definition runs from its lens, and again after an edit that is not saved', async () => {
  const bench = workbench();
  const { keyboard } = bench.page;
  bench.mayChange('main.tree');
  await openSource(bench);
  await lens(bench, 0).click();
  await expect.poll(async () => (await bench.editors()).length).toBe(1);
  const [panel] = await bench.editors();
  await shows(panel.locator('.result'), /^pair\s+A function/);
  await keyboard.type('seven [4 5]');
  await shows(panel.locator('.expression'), /commas/);
  await panel.getByRole('combobox', { name: 'Expression' }).fill('pair seven 5');
  await keyboard.press('Enter');
  await shows(reading(panel, 'list'), '[7, 5]');

  await word(bench, 'pair').first().click();
  await keyboard.press('End');
  await keyboard.press('ArrowLeft');
  await keyboard.insertText(', 9');
  await lens(bench, 0).click();
  await shows(reading(panel, 'list'), '[7, 5, 9]');

  await bench.command('Arboricx: Evaluate Export');
  await bench.quickInput.getByPlaceholder('Select an export').waitFor();
  await bench.pick('pair');
  await bench.quickInput.getByPlaceholder(/an export's name/).fill('4 seven');
  await keyboard.press('Enter');
  await shows(reading(panel, 'list'), '[4, 7, 9]');
});

test('hover and rename work, and one button packs the source to the bundle beside it', async () => {
  const bench = workbench();
  const { page } = bench;
  bench.mayChange('main.tree', 'main.arboricx');
  arboricx(['pack', bench.path('lib.tree'), '-o', bench.path('main.arboricx'), '--package', 'kept']);
  await openSource(bench);
  await word(bench, 'pair').last().hover();
  await shows(page.locator('.monaco-hover:visible'), /pair = \\x y\. …\s+Puts two things in a list/);
  await word(bench, 'both').click();
  await page.keyboard.press('F2');
  await page.locator('.rename-input').fill('two?');
  await page.keyboard.press('Enter');
  await word(bench, 'two\\?').waitFor();

  await page.getByRole('button', { name: /^Pack to Bundle Beside/ }).click();
  await shows(bench.dialog, /seven/);
  await bench.dialog.getByRole('button', { name: 'Replace' }).click();
  await expect.poll(() => arboricx(['eval', bench.path('main.arboricx'), '-e', 'two?']).stdout).toBe('[4, 7]\n');
  expect(readFileSync(bench.path('main.arboricx'), 'latin1')).toContain('kept');
});

test('a snippet writes a case that runs, and Tab goes from one of its parts to the next', async () => {
  const bench = workbench();
  const { keyboard } = bench.page;
  bench.mayChange('lib.tree');
  await bench.openFromExplorer('lib.tree');
  await lens(bench, 0).waitFor();
  await keyboard.press('Control+End');
  await keyboard.insertText('first = \\xs. ');
  await bench.command('Snippets: Insert Snippet');
  await clickInList(bench.quickInput.getByRole('option', { name: /Tell an empty list/ }));
  await word(bench, 'tail').waitFor();
  for (const part of ['xs', '0', 'x', '_', 'x']) {
    await keyboard.insertText(part);
    await keyboard.press('Tab');
  }
  await keyboard.press('Control+s');
  await expect.poll(() => arboricx(['eval', bench.path('lib.tree'), '-e', 'first', '[5, 6]']).stdout).toBe('5\n');
});

test('Go to Definition opens the standard library, which has nothing to run or pack', async () => {
  const bench = workbench();
  const { page } = bench;
  await bench.openFromExplorer('sum.tree');
  await lens(bench, 0).waitFor();
  await word(bench, 'Std.add').click();
  await page.keyboard.press('F12');
  await word(bench, '--.a.plus.b\\.').waitFor();
  await shows(page.locator('.tab.active'), /Std\.tree/);
  await expect.poll(() => page.getByRole('button', { name: /^Pack to Bundle Beside/ }).count()).toBe(0);
});

test('Pack Bundle says what tricu source is, and writes nothing', async () => {
  const bench = workbench();
  await bench.openFromExplorer('other.tri');
  await word(bench, '.*id.*').waitFor();
  await bench.command('Arboricx: Pack Bundle');
  await bench.quickInput.getByPlaceholder(/Select the sources/).waitFor();
  await bench.quickInput.getByRole('button', { name: 'OK' }).click();
  await shows(bench.notification('Nothing was packed'), /tricu source/);
  expect(existsSync(bench.path('other.arboricx'))).toBe(false);
});

test('an example is packed to a place that the user picks, and a changed one can be restored', async () => {
  const bench = workbench();
  const openExample = async () => {
    await bench.command('Arboricx: Open Example');
    await bench.quickInput.getByPlaceholder('Select an example').waitFor();
    await bench.pick('hello.tree');
  };
  bench.mayChange('hello.arboricx');
  await openExample();
  await lens(bench, 0).waitFor();
  await bench.textHasKeyboard();
  await bench.page.keyboard.insertText('mine = 1\n');
  await bench.command('File: Save');
  await isDirty(bench, 'hello.tree').toBe(false);
  await bench.page.getByRole('button', { name: /^Pack to Bundle Beside/ }).click();
  await expect.poll(() => bench.quickInput.locator('input[type=text]').inputValue()).toBe(bench.path('hello.arboricx'));
  await bench.choosePath('hello.arboricx');
  await shows((await bench.editor()).locator('.summary'), /Valid[^]*mine/);

  await openExample();
  await bench.dialog.getByRole('button', { name: 'Restore the Example' }).click();
  await lens(bench, 0).waitFor();
  await word(bench, 'mine').waitFor({ state: 'detached' });
});

test('Calls leads from a wrong result to the faulty function, its definition and its cost', async () => {
  const bench = workbench();
  await bench.openFromExplorer('scores.tree');
  await lens(bench, 2).click();
  await expect.poll(async () => (await bench.editors()).length).toBe(1);
  const [panel] = await bench.editors();
  const line = panel.getByRole('combobox', { name: 'Expression' });
  const call = (text) => panel.getByRole('treeitem').filter({ hasText: text });
  await shows(panel.locator('.result'), /^score\s+A function/);
  await line.fill('score [[2, 3], [4]]');
  await panel.getByRole('button', { name: 'Show Calls' }).click();
  for (const text of ['_sum [[2, 3], [4]] = 2', '_best [2, 3] = 1', 'fold larger 1 [2, 3] = 1'])
    await call(text).locator('.callee').click();
  await call('larger 2 1 = 1').hover();
  await call('larger 2 1 = 1').getByRole('button', { name: 'Go to Definition' }).click();
  await shows(bench.page.locator('.statusbar'), 'Ln 11, Col 1');
  await bench.tab('numbers.tree').waitFor();

  await panel.getByRole('button', { name: 'Flame Graph' }).click();
  await panel.locator('.flame-graph').getByRole('button', { name: '_below' }).waitFor();
  await panel.getByRole('button', { name: 'Cost by Function' }).click();
  await panel.getByRole('button', { name: 'Function', exact: true }).click();
  await shows(panel.locator('.costs tbody th'), '_below');
  await panel.locator('.costs').getByRole('button', { name: 'larger' }).click();
  await call('larger 4 1 = 1').hover();
  await call('larger 4 1 = 1').getByRole('button', { name: 'Put on the Evaluate Line' }).click();
  await expect.poll(() => line.inputValue()).toBe('larger 4 1');
});

test('a Run panel follows an untitled source that is saved, and keeps its line', async () => {
  const bench = workbench();
  const name = `saved-${Date.now()}.tree`;
  bench.mayChange(name);
  await bench.command('File: New Untitled Text File');
  await bench.textHasKeyboard();
  await bench.page.keyboard.insertText('twin = \\x. [x, x]');
  await bench.command('Change Language Mode');
  await bench.quickInput.getByPlaceholder(/Select Language Mode/).waitFor();
  await bench.pick('Tree Calculus');
  // Left over the tab, the pointer would bring up a tooltip that covers the lens.
  await bench.page.mouse.move(600, 500);
  await lens(bench, 0).click();
  const panel = async () => (await bench.editors())[0];
  await expect.poll(panel).toBeDefined();
  await shows((await panel()).locator('.result'), /^twin/);
  await evaluate(await panel(), 'twin 4');
  await shows(reading(await panel(), 'list'), '[4, 4]');

  await word(bench, 'twin').first().click();
  await bench.command('File: Save');
  await bench.choosePath(name);
  await bench.tab(`Run ${name}`).waitFor();
  await bench.page.mouse.move(600, 500);
  await expect.poll(async () => (await panel())?.locator('.result').count()).toBe(0);
  await lens(bench, 0).click();
  await expect.poll(async () => reading(await panel(), 'list').innerText({ timeout: 1000 })).toMatch('[4, 4]');
  expect(await bench.editors()).toHaveLength(1);
});

test('Pack Bundle brings in what is needed, keeps the chosen exports, and keeps the answers after an error', async () => {
  const bench = workbench();
  const { keyboard } = bench.page;
  bench.mayChange('lib.tree', 'main.tree', 'chosen.arboricx');
  bench.write('main.tree', Buffer.from(SOURCE));
  bench.write('lib.tree', Buffer.from('seven = (\n'));
  await openSource(bench);
  await bench.command('Arboricx: Pack Bundle');
  await bench.quickInput.getByPlaceholder(/Select the sources/).waitFor();
  await bench.quickInput.getByRole('button', { name: 'OK' }).click();
  await bench.choosePath('chosen.arboricx');
  await shows(bench.quickInput, /Exports\s*All 2/);
  await bench.pick('Exports');
  await bench.quickInput.getByPlaceholder(/Select the exports/).waitFor();
  await bench.quickInput.locator('.monaco-list-row', { hasText: 'pair' }).getByRole('checkbox').click();
  await shows(bench.quickInput, /1 Selected/);
  await bench.quickInput.getByRole('button', { name: 'OK' }).click();
  await shows(bench.quickInput, /Exports\s*1 of 2: both/);
  await keyboard.press('Enter');
  await shows(bench.notification('Nothing was packed'), /lib\.tree, line 1: /);
  bench.write('lib.tree', Buffer.from('seven = 7\n'));
  await word(bench, '7').waitFor();
  await bench.notification('Nothing was packed').getByRole('button', { name: 'Pack Again' }).click();
  await expect.poll(() => existsSync(bench.path('chosen.arboricx'))).toBe(true);
  await expect.poll(() => arboricx(['eval', bench.path('chosen.arboricx')]).stdout).toBe('[4, 7]\n');
  await bench.tab('chosen.arboricx').waitFor();
});

test('the tests of a .lamb file run in the editor, and a result is accepted as an edit that can be undone', async () => {
  const bench = workbench();
  const { page } = bench;
  bench.mayChange('shown.lamb');
  const glyphs = (state) => page.locator(`.testing-run-glyph.codicon-testing-${state}-icon`).count();
  const text = page.locator('.editor-instance .view-lines').first();
  await bench.openFromExplorer('shown.lamb');
  await expect.poll(() => page.locator('.testing-run-glyph').count()).toBe(2);
  await bench.command('Test: Run Tests in Current File');
  await expect.poll(async () => [await glyphs('failed'), await glyphs('passed')]).toEqual([1, 1]);
  await page.locator('.testing-run-glyph.codicon-testing-failed-icon').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Accept Result' }).hover();
  await page.keyboard.press('Enter');
  await bench.dialog.getByRole('button', { name: 'Replace' }).click();
  await shows(text, /#\s=\snew/);
  await expect.poll(() => glyphs('passed')).toBe(2);
  await bench.command('Undo');
  await shows(text, /#\s=\sold/);
});

test('a continuous run answers each edit', async () => {
  const bench = workbench();
  const { page } = bench;
  bench.mayChange('watched.tree');
  const glyph = (state) => page.locator(`.testing-run-glyph.codicon-testing-${state}-icon`).waitFor();
  await bench.openFromExplorer('watched.tree');
  await page.locator('.testing-run-glyph').waitFor();
  await bench.command('Test: Start Continuous Run');
  await glyph('passed');
  await page.locator('.editor-instance .view-line').last().click();
  await page.keyboard.type('0');
  await glyph('failed');
  await page.keyboard.press('Backspace');
  await glyph('passed');
  await bench.command('Test: Stop Continuous Run');
});
