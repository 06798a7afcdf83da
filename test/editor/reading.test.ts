import { readFileSync, rmSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { corpus, corpusPath } from '../support/files';
import { largeBundle } from '../support/large-bundles';
import { clickInList } from '../support/list-rows';
import { byte, evaluate, goTo, reading, selectedField, selectionIs, shows, useWorkbench } from './setup';

const workbench = useWorkbench({
  'id.arboricx': corpusPath('valid/id'),
  'prelude.arboricx': corpusPath('valid/prelude'),
  'metadata.arboricx': corpusPath('valid/metadata'),
  'flip.arboricx': corpusPath('invalid/bit-flip-in-node'),
  'partial.arboricx': corpusPath('invalid/closure-partial'),
  'empty.arboricx': corpusPath('invalid/empty'),
  'changing #1.arboricx': corpusPath('valid/id'),
  'powers.arboricx': corpusPath('valid/tree-of-2-pow-200'),
  'large.arboricx': corpusPath('valid/id'),
});
const ID_HASH = '25545c04c30c8e1d7b3c09225196dd2a405d58dc511ec15e9b04912a52edfd25';
const shownBytes = (editor) =>
  editor
    .getByRole('gridcell')
    .evaluateAll((cells) => cells.map((cell) => [Number(cell.dataset.offset), parseInt(cell.textContent, 16)]));

test('a bundle opens with its summary, and its tree and bytes are linked both ways', async () => {
  const bench = workbench();
  const editor = await bench.open('id.arboricx');
  await shows(editor.locator('.headline'), /Valid\s+Arboricx bundle · version 1\.0 · 4 nodes · 1 export/);
  await byte(editor, 0x5f).click();
  await shows(selectedField(editor), 'type');
  await editor.getByRole('treeitem', { name: /^sectionCount/ }).click();
  await selectionIs(bench, 12, 4);
  expect(await editor.locator('.hex .selected').count()).toBe(4);
  const tint = (offset) => byte(editor, offset).evaluate((cell) => getComputedStyle(cell).backgroundColor);
  expect(await tint(0x3c)).not.toBe(await tint(0x3b));
});

test('hovering a node, in the bytes or the tree, gives its hash, and the hash is a link', async () => {
  const bench = workbench();
  const editor = await bench.open('id.arboricx');
  await goTo(bench, '0x182');
  await byte(editor, 0x184).hover();
  await shows(editor.getByRole('tooltip'), new RegExp(`manifest\\.roots\\[0\\]\\.hash[^]*fork[^]*${ID_HASH}[^]*root`));
  await editor.getByRole('tooltip').getByRole('button', { name: ID_HASH }).click();
  await selectionIs(bench, 0x2a1, 101);
  await editor
    .getByRole('treeitem', { name: /^\[3\] leaf/ })
    .locator('.label')
    .hover();
  await shows(editor.getByRole('tooltip'), /92b8a979[^]*Parents\s+nodes\[1\]\.child\s+nodes\[2\]\.right/);
});

test('a damaged file opens at its first fault, which is marked everywhere, and leads through Problems to its line', async () => {
  const bench = workbench();
  const editor = await bench.open('partial.arboricx');
  await selectionIs(bench, 381);
  await expect.poll(() => byte(editor, 381).getAttribute('class')).toContain('fault-error');
  await shows(editor.locator('.tree-row.has-error[aria-selected=true]'), 'closure');
  const explorerMark = () =>
    bench.explorerEntry('partial.arboricx').locator('.monaco-icon-label').getAttribute('aria-label');
  await expect.poll(explorerMark).toMatch(/problem/);
  await bench.page.keyboard.press('Control+Home');
  await editor.locator('.problem').click();
  await selectionIs(bench, 381);

  await bench.command('View: Toggle Problems');
  const problems = bench.page.locator('.markers-panel');
  await clickInList(problems.getByText('Show in the listing'), { clickCount: 2 });
  await shows(bench.page.locator('.statusbar'), /Ln \d+, Col \d+ \(17 selected\)/);
  await bench.page.locator('.squiggly-error').first().waitFor();
  await expect.poll(() => problems.getByText('The closure is').count()).toBe(1);
  await expect.poll(explorerMark).toMatch(/problem/);
  await bench.closeAll();
  await shows(bench.page.locator('[id="status.problems"]'), /^\s*0\s+0/);
});

test('the mouse and the keyboard select bytes, with Caps Lock too', async () => {
  const bench = workbench();
  const editor = await bench.open('id.arboricx');
  const { keyboard, mouse } = bench.page;
  await byte(editor, 2).hover();
  await mouse.down();
  await byte(editor, 20).hover();
  await mouse.up();
  await selectionIs(bench, 2, 19);
  for (const [key, offset, length] of [
    ['ArrowDown', 36],
    ['Shift+ArrowRight', 36, 2],
    ['Shift+ArrowUp', 21, 16],
    ['Home', 16],
    ['End', 31],
    ['Control+End', 810],
    ['ArrowRight', 810],
    ['Control+Home', 0],
  ]) {
    await keyboard.press(key);
    await selectionIs(bench, offset, length);
  }
  await keyboard.press('PageDown');
  await expect.poll(() => bench.status()).toMatch(/Offset 0x1.0 /);
  await editor.getByRole('grid').dispatchEvent('keydown', { key: 'A', ctrlKey: true, modifierCapsLock: true });
  await selectionIs(bench, 0, 811);
});

test('the keyboard walks the tree', async () => {
  const bench = workbench();
  const editor = await bench.open('id.arboricx');
  await shows(selectedField(editor), 'magic');
  await editor.getByRole('tree', { name: 'Structure' }).focus();
  for (const [key, name] of [
    ['End', '[3]'],
    ['ArrowUp', '[2]'],
    ['ArrowRight'],
    ['ArrowDown', 'hash'],
    ['ArrowLeft', '[2]'],
    ['Home', 'header'],
  ]) {
    await bench.page.keyboard.press(key);
    await (name ? shows(selectedField(editor), name) : editor.getByRole('treeitem', { name: /^hash/ }).waitFor());
  }
  await selectionIs(bench, 0, 32);
});

test('Go To, Find, problems, links and history move the selection', async () => {
  const bench = workbench();
  await bench.open('flip.arboricx');
  const { keyboard } = bench.page;
  await selectionIs(bench, 946);
  for (const [query, offset, length] of [
    ['0x20', 32],
    ['100', 100],
    ['+0x10', 116],
    ['#2554', 896, 101],
    ['-16', 880],
    ['id', 896, 101],
  ]) {
    await goTo(bench, query);
    await selectionIs(bench, offset, length);
  }
  const find = async (query) => {
    await keyboard.press('Control+f');
    await (await bench.editor()).getByRole('textbox', { name: 'Find' }).fill(query);
  };
  await find('MNFST');
  await selectionIs(bench, 155, 5);
  await goTo(bench, '0xa0');
  await selectionIs(bench, 160);
  await find('41 ?? 4? 4?');
  await selectionIs(bench, 0, 4);
  await keyboard.press('Escape');
  for (const [key, offset, length] of [
    ['F3', 152, 4],
    ['Shift+F3', 0, 4],
    ['F8', 120, 32],
    ['F8', 933, 32],
    ['Shift+F8', 120, 32],
    ['Alt+ArrowLeft', 933, 32],
    ['Alt+ArrowRight', 120, 32],
  ]) {
    await keyboard.press(key);
    await selectionIs(bench, offset, length);
  }
  await goTo(bench, '24');
  await shows((await bench.editor()).locator('.details'), 'directoryOffset');
  await keyboard.press('F12');
  await selectionIs(bench, 32, 120);
});

test('the details show integers for bytes that are no field, and the selection is copied in each form', async () => {
  const bench = workbench();
  const editor = await bench.open('id.arboricx');
  await byte(editor, 8).click();
  await shows(editor.locator('.details'), 'header.major');
  expect(await editor.locator('.integers').count()).toBe(0);
  await byte(editor, 11).click({ modifiers: ['Shift'] });
  await shows(editor.locator('.integers'), /endian\s+32 bits\s+65536\s+256$/);
  await byte(editor, 1).click();
  await byte(editor, 3).click({ modifiers: ['Shift'] });
  await shows(editor.locator('.details'), /UTF-8\s+"RBO"/);
  await byte(editor, 1).dblclick();
  await selectionIs(bench, 0, 8);
  await bench.page.keyboard.press('Control+c');
  await expect.poll(() => bench.clipboard()).toBe('41 52 42 4f 52 49 43 58');
  await byte(editor, 1).click({ button: 'right' });
  await bench.page.getByRole('menuitem', { name: 'Copy as Base64' }).hover();
  await bench.page.keyboard.press('Enter');
  await expect.poll(() => bench.clipboard()).toBe('QVJCT1JJQ1g=');
  await bench.command('Arboricx: Copy Field Value');
  await expect.poll(() => bench.clipboard()).toBe('ARBORICX');
  await editor.getByRole('grid').focus();
  await goTo(bench, 'root');
  await selectionIs(bench, 0x2a1, 101);
  await bench.command('Arboricx: Copy Hash');
  await expect.poll(() => bench.clipboard()).toBe(ID_HASH);
  await bench.command('Arboricx: Copy as Term');
  await expect.poll(() => bench.clipboard()).toBe('△ (△ (△ △)) △');
});

test('a file taller than any element scrolls to its last byte, with the right bytes all the way', async () => {
  const bench = workbench();
  // Two million rows of bytes: taller than any element that a browser allows.
  const large = largeBundle(400_000);
  bench.write('large.arboricx', large);
  const editor = await bench.open('large.arboricx');
  await shows(editor.locator('.headline'), /Valid.*400,000 nodes/s);
  const isRight = async () => (await shownBytes(editor)).every(([offset, value]) => large[offset] === value);
  await goTo(bench, '0x1000000');
  await byte(editor, 0xffffff).waitFor();
  await expect.poll(isRight).toBe(true);

  await editor.locator('.bytes .thumb').hover();
  await bench.page.mouse.down();
  await bench.page.mouse.move(1390, 850);
  await bench.page.mouse.up();
  await byte(editor, large.length - 1).click();
  await expect.poll(isRight).toBe(true);
  expect((await shownBytes(editor)).at(-1)[0]).toBe(large.length - 1);
  expect((await byte(editor, large.length - 1).boundingBox()).height).toBeGreaterThan(15);
  await shows(editor.locator('.details'), 'nodes[399999]');
  await editor.getByRole('treeitem', { name: /^\[399999\]/ }).waitFor();
  expect(await editor.locator('*').count()).toBeLessThan(2000);
  bench.write('large.arboricx', corpus('valid/id'));
});

test('the graph is linked to the bytes, expands, zooms and saves as SVG', async () => {
  const bench = workbench();
  const editor = await bench.open('prelude.arboricx');
  await editor.getByRole('tab', { name: 'Exports' }).click();
  await editor.getByRole('button', { name: 'Maximise the views' }).click();
  await shows(editor.getByRole('row', { name: /^id / }), /id \w+\s+4\s+5\s+3/);
  await editor.getByRole('button', { name: 'Restore the views' }).click();
  await editor.getByRole('button', { name: 'Draw primes' }).click();
  const nodes = editor.getByRole('tree', { name: 'Graph' }).getByRole('treeitem');
  await expect.poll(() => nodes.count()).toBeGreaterThan(2);
  const before = await nodes.count();
  await nodes
    .filter({ hasText: /^\[3, 5/ })
    .locator('.expander')
    .click();
  await expect.poll(() => nodes.count()).toBeGreaterThan(before);
  await shows(editor.locator('.details'), '[3, 5, 7, 11, 13]');
  await goTo(bench, 'primes');
  await expect.poll(() => nodes.and(editor.locator('[aria-selected=true]')).textContent()).toContain('primes');

  const { x, width } = await nodes.first().boundingBox();
  await editor.getByRole('button', { name: 'Zoom in' }).click();
  await expect.poll(async () => (await nodes.first().boundingBox()).width).toBeGreaterThan(width);
  await editor.locator('.graph').hover({ position: { x: 10, y: 10 } });
  await bench.page.mouse.wheel(-200, 0);
  await expect.poll(async () => (await nodes.first().boundingBox()).x).toBeGreaterThan(x + 100);

  await editor.getByRole('button', { name: 'Save as SVG' }).click();
  await expect.poll(() => bench.quickInput.locator('input[type=text]').inputValue()).toBe(bench.path('primes.svg'));
  await bench.choosePath('primes.svg');
  await expect.poll(() => readFileSync(bench.path('primes.svg'), 'utf8')).toMatch(/^<svg xmlns[^]*>primes = \[2, 3/);
  expect(readFileSync(bench.path('primes.svg'), 'utf8')).not.toMatch(/\dpx|paint-order|baseline/);
});

test('the graph of a tree of 2^200 nodes draws each node once', async () => {
  const editor = await workbench().open('powers.arboricx');
  await editor.getByRole('tab', { name: 'Graph' }).click();
  await expect.poll(() => editor.locator('.node').count()).toBeGreaterThan(5);
  const levels = (await editor.locator('.node').count()) - 1;
  for (const side of ['left', 'right']) expect(await editor.locator(`.edge.${side}`).count()).toBe(levels);
});

test('one action goes from bytes to their line and back, and the listing is a real document', async () => {
  const bench = workbench();
  await bench.open('id.arboricx');
  const { page } = bench;
  await goTo(bench, '0x2e6');
  await selectionIs(bench, 0x2e6);
  await page.keyboard.press('Control+k');
  await page.keyboard.press('b');
  await shows(page.locator('.statusbar'), /Arboricx Listing[^]*\(9 selected\)/);
  await page.keyboard.press('F12');
  await shows(page.locator('.statusbar'), /Ln 60, /);
  await page.keyboard.press('Control+k');
  await page.keyboard.press('b');
  await selectionIs(bench, 0x306, 37);

  await bench.tab('id.arboricx.listing').click();
  // VS Code first shows a lens from its cache, which does nothing.
  await page.locator('.codelens-decoration a').getByText('Evaluate').click();
  await bench.quickInput.getByPlaceholder(/an export's name/).fill('7');
  await page.keyboard.press('Enter');
  await shows(reading(await bench.editor(), 'number'), '7');
});

test('a workspace symbol leads to its export', async () => {
  const bench = workbench();
  await bench.openPalette();
  await bench.pick('#factorial', 'factorial');
  await bench.tab('prelude.arboricx.listing').waitFor();
  await shows(bench.page.locator('.statusbar'), 'Ln 89, ');
  await shows(bench.page.locator('.view-line', { hasText: '"factorial"' }), /^00000970/);
});

test('the editor follows a file that is rewritten, cut, deleted and created again, and drops results of old bytes', async () => {
  const bench = workbench();
  const name = 'changing #1.arboricx';
  const editor = await bench.open(name);
  await evaluate(editor, 'root 5');
  await shows(reading(editor, 'number'), '5');
  bench.write(name, corpus('valid/prelude'));
  await shows(editor.locator('.headline'), '990 nodes');
  await shows(editor.locator('.outcome'), 'The file has changed.');
  truncateSync(bench.path(name), 20);
  await shows(editor.locator('.problems'), 'inside the 32-byte header');
  await expect.poll(() => editor.getByRole('gridcell').count()).toBe(20);
  rmSync(bench.path(name));
  await shows(editor.locator('.placeholder'), 'has been deleted');
  for (const action of [/^Find Text/, /^Toggle Editing/])
    await bench.page.locator('.editor-actions').getByRole('button', { name: action }).waitFor({ state: 'detached' });
  bench.write(name, corpus('valid/id'));
  await shows(editor.locator('.headline'), /Valid.*4 nodes/s);
});

test('an empty file says so', async () => {
  const bench = workbench();
  await bench.openFromExplorer('empty.arboricx');
  await shows((await bench.editor()).locator('.problems'), 'The file is empty');
});

test('the selection survives a change of tabs and a reload of the window', async () => {
  const bench = workbench();
  await bench.open('prelude.arboricx');
  await goTo(bench, '0x8000');
  await selectionIs(bench, 0x8000);
  await bench.open('id.arboricx');
  await selectionIs(bench, 0);
  await bench.tab('prelude.arboricx').click();
  await selectionIs(bench, 0x8000);
  await bench.reload();
  await selectionIs(bench, 0x8000);
  await expect.poll(async () => byte(await bench.editor(), 0x8000).getAttribute('aria-selected')).toBe('true');
});

test('the bytes stay where they were scrolled to while a text editor covers them', async () => {
  const bench = workbench();
  const editor = await bench.open('prelude.arboricx');
  const drawnWhen = async (condition) => {
    await editor.waitForFunction(condition);
    await editor.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  };
  await byte(editor, 9).click();
  await bench.page.mouse.wheel(0, 1500);
  await byte(editor, 9).waitFor({ state: 'detached' });
  const scrolled = await shownBytes(editor);
  expect(scrolled[0][0]).toBeGreaterThan(9);
  await bench.command('Arboricx: Open Listing');
  await bench.textHasKeyboard();
  // The current VS Code does this to a hidden webview, and 1.100 does not.
  const shrinking = await bench.page.addStyleTag({
    content: '[style*="visibility: hidden"] > iframe.webview { width: 300px !important; height: 150px !important }',
  });
  await drawnWhen(() => innerWidth === 300 && innerHeight === 150);
  await bench.tab('prelude.arboricx').first().click();
  await drawnWhen(() => innerWidth > 300);
  await shrinking.evaluate((style) => style.remove());
  await expect.poll(() => shownBytes(editor)).toEqual(scrolled);
});

test('Verify Bundle and Verify All Bundles report, and fill Problems', async () => {
  const bench = workbench();
  await bench.command('Arboricx: Verify Bundle');
  await bench.pick('metadata.arboricx');
  await bench.notification('metadata.arboricx: valid Arboricx bundle').waitFor();
  await bench.command('Arboricx: Verify All Bundles');
  await bench.notification('Verified 9 files: 6 valid, 3 invalid').waitFor();
  await shows(bench.page.locator('[id="status.problems"]'), /^\s*5\s+0/);
});
