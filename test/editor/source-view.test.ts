import { join } from 'node:path';
import { expect, test } from 'vitest';
import { corpus, corpusPath, ROOT } from '../support/files';
import { open, packFiles } from '../support/packing';
import { goTo, selectionIs, shows, useWorkbench } from './setup';

const FLAGS = String.raw`negations = \xs. case xs of | [] -> [] | △ x r -> △ (if x then false else true) (negations r)`;
const MAIN = 'word = "needle"\nboth = \\xs. [negations xs, negations (△ true xs)]';
const workbench = useWorkbench({
  'flags.tree': Buffer.from(FLAGS),
  'audited.arboricx': (await packFiles({ 'main.tree': MAIN, 'flags.tree': FLAGS }, { libraries: 1 })).bytes,
  'hello.arboricx': join(ROOT, 'examples/hello.arboricx'),
  'prelude.arboricx': corpusPath('valid/prelude'),
});

test('Show Source leads from a bundle to its definitions, and from those to their run and graph', async () => {
  const bench = workbench();
  const text = bench.page.locator('.editor-instance .view-lines');
  const lens = (title) => bench.page.locator('.codelens-decoration a', { hasText: title });
  await bench.open('hello.arboricx');
  await bench.command('Arboricx: Show Source');
  await shows(text, /not\s=\s\\b\.\sif\sb\sthen\sfalse\selse\strue/);

  await lens('Run').last().click();
  await shows((await bench.editor()).locator('.result'), /"hi"/);
  await bench.tab('hello.arboricx.tree').click();
  await lens('Graph').nth(1).click();
  await expect.poll(async () => (await bench.editor()).locator('.node').first().textContent()).toContain('swap');

  await bench.tab('hello.arboricx.tree').click();
  bench.mayChange('hello.arboricx');
  bench.write('hello.arboricx', corpus('valid/prelude'));
  await shows(text, /selfApply\s=/);
  await expect.poll(() => lens('Run').count()).toBeGreaterThan(4);
});

test('the source opens at the selected node, and the definition at the cursor leads to its bytes and its graph', async () => {
  const bench = workbench();
  const { programs } = await open(corpus('valid/prelude'));
  const { offset, length } = programs.entryOf(programs.exports.find(({ name }) => name === 'add').node);
  const editor = await bench.open('prelude.arboricx');
  await goTo(bench, 'add');
  await bench.command('Arboricx: Show Source');
  await shows(bench.page.locator('.editor-instance .view-lines'), /add\s=/);
  await bench.tab('prelude.arboricx').click();
  await goTo(bench, '0');
  await selectionIs(bench, 0);
  await editor.getByRole('button', { name: 'Collapse the bytes' }).click();

  await bench.tab('prelude.arboricx.tree').click();
  await bench.command('Arboricx: Show Bytes');
  await selectionIs(bench, offset, length);
  await editor.getByRole('grid').waitFor();
  await bench.tab('prelude.arboricx.tree').click();
  await bench.command('Arboricx: Show Graph of Definition');
  await expect.poll(async () => (await bench.editor()).locator('.node').first().textContent()).toContain('add');
});

test('a string and a call lead to their definitions, even to a helper that has a library’s name', async () => {
  const bench = workbench();
  const definitionAtCursor = bench.page.locator('.editor-group-container .monaco-breadcrumb-item').last();
  const editor = await bench.open('audited.arboricx');
  await editor.getByRole('tab', { name: 'Strings' }).click();
  await shows(editor.getByRole('list', { name: 'Strings' }), '"needle"');
  await editor.getByRole('list', { name: 'Strings' }).getByText('word', { exact: true }).click();
  await shows(definitionAtCursor, /^word$/);

  await bench.tab('audited.arboricx').click();
  await editor.getByRole('tab', { name: 'Evaluate' }).click();
  await editor.getByRole('combobox', { name: 'Expression' }).fill('both [true]');
  await editor.getByRole('button', { name: 'Show Calls' }).click();
  const helper = editor
    .getByRole('treeitem')
    .filter({ hasText: /_both_/ })
    .first();
  await helper.hover();
  await helper.getByRole('button', { name: 'Go to Definition' }).click();
  await shows(definitionAtCursor, /^_negations$/);
});
