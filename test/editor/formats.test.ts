import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { corpusPath, fixturePath } from '../support/files';
import { evaluate, reading, shows, useWorkbench } from './setup';

const NODES = readdirSync(fixturePath('arbor')).filter((name) => name.startsWith('SHA512'));
// The window is in Restricted Mode throughout, and the workspace's own settings try to supply a key.
const workbench = useWorkbench(
  {
    ...Object.fromEntries(NODES.map((name) => [name, fixturePath(`arbor/${name}`)])),
    'id.arboricx': corpusPath('valid/id'),
    'nested.spp': fixturePath('spudpack/v4-nested-deps.spp'),
    'assets.spp': fixturePath('spudpack/v3-assets-emptydir.spp'),
    'package.escx': fixturePath('escx/synthetic-compressed.escx'),
    'key.pub': fixturePath('escx/synthetic-key.pub'),
    '.vscode/settings.json': Buffer.from('{ "arboricx.escx.publicKeyFile": "key.pub" }'),
  },
  // The current VS Code would otherwise show the trust editor over the tabs.
  { isTrusted: false, settings: { 'workbench.editor.useModal': 'off' } },
);

/** Finds bytes, which selects their field. */
async function find(bench, text) {
  await bench.page.keyboard.press('Control+f');
  await (await bench.editor()).getByRole('textbox', { name: 'Find' }).fill(text);
}

test('a bundle opens and runs in an untrusted workspace', async () => {
  const bench = workbench();
  await shows(bench.page.locator('.statusbar'), 'Restricted Mode');
  const editor = await bench.open('id.arboricx');
  await evaluate(editor, 'root 3');
  await shows(reading(editor, 'number'), '3');
});

test('a Spudpack opens its source and its dependencies, and extracts without overwriting unasked', async () => {
  const bench = workbench();
  let editor = await bench.open('nested.spp');
  await shows(editor.locator('.headline'), /Valid.*Spudpack/s);
  await editor
    .getByRole('treeitem', { name: /^source/ })
    .first()
    .click();
  await editor.getByRole('button', { name: /^Open / }).click();
  await shows(bench.page.locator('.view-lines'), /\w/);
  await bench.tab('nested.spp').click();
  await editor.getByRole('grid').click({ position: { x: 5, y: 5 } });
  await bench.page.keyboard.press('Control+Home');
  await bench.page.keyboard.press('ArrowRight');
  await find(bench, 'SPUD');
  await editor.getByRole('button', { name: /^Open .*\.spp/ }).click();
  await expect.poll(async () => (await bench.editor()).locator('.headline').innerText()).toMatch(/Valid.*Read-only/s);

  bench.mayChange('out/template.spud');
  mkdirSync(bench.path('out'));
  editor = await bench.open('assets.spp');
  await editor.getByRole('button', { name: 'Extract' }).click();
  await bench.choosePath('out/');
  await bench.notification('Extracted').waitFor();
  const source = readFileSync(bench.path('out/template.spud'));
  bench.write('out/template.spud', Buffer.from('mine'));
  await editor.getByRole('button', { name: 'Extract' }).click();
  await bench.choosePath('out/');
  await bench.dialog.waitFor();
  expect(readFileSync(bench.path('out/template.spud'), 'utf8')).toBe('mine');
  await bench.dialog.getByRole('button', { name: 'Replace' }).click();
  await expect.poll(() => readFileSync(bench.path('out/template.spud'))).toEqual(source);
});

test('an Arbor Forest reply is verified, and links to its relatives', async () => {
  const bench = workbench();
  const reply = NODES.find((name) => name.includes('6xzMe4Cn'));
  const editor = await bench.open(reply);
  await shows(editor.locator('.headline'), /Valid.*Arbor Forest node/s);
  await editor
    .getByRole('treeitem', { name: /^author/ })
    .locator('.linked')
    .click();
  await expect
    .poll(async () => (await bench.editor()).locator('.headline').innerText())
    .toMatch(/Valid\s+sample-(alder|birch)/);
  const isActive = (name) => expect.poll(() => bench.tab(name).getAttribute('aria-selected')).toBe('true');
  const author = await bench.page.locator('.tabs-container .tab.active').innerText();
  await bench.command('Arboricx: Go Back');
  await isActive(reply);
  await bench.command('Arboricx: Go Forward');
  await isActive(author.trim());
});

test('an .escx package opens its sections, and checks no signature with the key of an untrusted workspace', async () => {
  const bench = workbench();
  const editor = await bench.open('package.escx');
  await shows(editor.locator('.headline'), /Valid.*signature not checked/s);
  await find(bench, '[package]');
  await editor.getByRole('button', { name: /^Open / }).click();
  await shows(bench.page.locator('.view-lines'), '[publisher]');

  await bench.tab('package.escx').click();
  await bench.page.locator('.statusbar').getByText('Restricted Mode').click();
  await bench.page
    .getByRole('button', { name: /^Trust\b/ })
    .first()
    .click();
  await bench.loaded();
  await bench.tab('package.escx').click();
  await expect.poll(async () => (await bench.editor()).locator('.headline').innerText()).toMatch(/signature verified/);
});
