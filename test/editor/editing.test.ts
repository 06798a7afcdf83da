import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { withByte } from '../support/bundles';
import { arboricx } from '../support/cli';
import { corpus } from '../support/files';
import { largeBundle } from '../support/large-bundles';
import { byte, evaluate, isDirty, reading, selectionIs, shows, stored, useWorkbench } from './setup';

const ID = corpus('valid/id');
const names = [
  'typed',
  'saved',
  'reloaded',
  'twice',
  'outside',
  'failing',
  'locked',
  'restarted',
  'corrected',
  'large',
  'rebuilt',
];
const workbench = useWorkbench(
  {
    ...Object.fromEntries(names.map((name) => [`${name}.arboricx`, ID])),
    'flip.arboricx': corpus('invalid/bit-flip-in-node'),
    'listed.arboricx': corpus('invalid/bit-flip-in-node'),
    'lost.arboricx': corpus('invalid/node-own-child'),
    'cbor.arboricx': corpus('valid/cbor'),
    'prelude.arboricx': corpus('valid/prelude'),
  },
  { settings: { 'arboricx.editing.alwaysOn': true } },
);

beforeEach(() => workbench().mayChange(...readdirSync(workbench().folder)));

async function type(bench, editor, offset, digits) {
  await byte(editor, offset).click();
  await bench.page.keyboard.type(digits);
  await shows(byte(editor, offset), digits.slice(0, 2));
}

/** The language servers among the descendants of the VS Code that this test started. */
function languageServers(bench) {
  const listing =
    process.platform === 'win32'
      ? execFileSync('powershell', [
          '-Command',
          'Get-CimInstance Win32_Process | % { "$($_.ProcessId) $($_.ParentProcessId) $($_.CommandLine)" }',
        ])
      : execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args=']);
  const processes = String(listing)
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const family = new Set([String(bench.server.process.pid)]);
  for (const parent of family) for (const [pid, ppid] of processes) if (ppid === parent) family.add(pid);
  return processes.filter(([pid, , ...words]) => family.has(pid) && words.includes('lsp')).map(([pid]) => Number(pid));
}

async function killServer(bench) {
  await expect.poll(() => languageServers(bench)).toHaveLength(1);
  process.kill(languageServers(bench)[0], 'SIGKILL');
}

test('the server starts on first need, in a process of its own', async () => {
  const bench = workbench();
  await bench.command('Arboricx: Open Example');
  await bench.quickInput.getByText('hello.arboricx').waitFor();
  expect(languageServers(bench)).toEqual([]);
  await bench.pick('hello.arboricx');
  await shows((await bench.editor()).locator('.headline'), /Valid\s+hello 1\.0\.0/);
  expect(languageServers(bench)).toHaveLength(1);
});

test('typing and pasting change bytes, everything follows them, and undo, redo and revert work', async () => {
  const bench = workbench();
  const editor = await bench.open('typed.arboricx');
  const { keyboard } = bench.page;
  await type(bench, editor, 9, '02');
  await selectionIs(bench, 10);
  await isDirty(bench, 'typed.arboricx').toBe(true);
  expect(await byte(editor, 9).getAttribute('class')).toContain('changed');
  await shows(editor.getByRole('treeitem', { name: /^major/ }), '2');
  await shows(bench.page.locator('[id="status.problems"]'), /^\s*1\s/);
  await evaluate(editor, 'root 1');
  await shows(editor.locator('.outcome'), 'unsupported-version');

  await byte(editor, 0).click();
  await keyboard.press('Control+z');
  await shows(editor.locator('.headline'), /^Valid/);
  await isDirty(bench, 'typed.arboricx').toBe(false);
  await keyboard.press('Control+Shift+z');
  await shows(byte(editor, 9), '02');

  await editor.locator('.text [data-offset="1"]').click();
  await keyboard.type('xy');
  await shows(byte(editor, 2), '79');
  await bench.page.evaluate(() => navigator.clipboard.writeText('de ad'));
  await byte(editor, 16).click();
  await keyboard.press('Shift+ArrowRight');
  await keyboard.press('Control+v');
  await shows(byte(editor, 17), 'ad');

  await bench.command('File: Revert File');
  await shows(editor.locator('.headline'), /^Valid/);
  expect(await editor.locator('.changed').count()).toBe(0);
  expect(stored(bench, 'typed.arboricx')).toEqual(ID);
});

test('Save As writes the edits elsewhere and leaves the original', async () => {
  const bench = workbench();
  await type(bench, await bench.open('saved.arboricx'), 23, '01');
  await bench.command('File: Save As...');
  await bench.choosePath('copy.arboricx');
  await expect.poll(() => stored(bench, 'copy.arboricx')).toEqual(withByte(ID, 23, 1));
  expect(stored(bench, 'saved.arboricx')).toEqual(ID);
});

test('edit, reload, save, save', async () => {
  const bench = workbench();
  const name = 'reloaded.arboricx';
  await type(bench, await bench.open(name), 11, '07');
  await bench.backedUp(name);
  await bench.reload();
  const editor = await bench.editor();
  await shows(byte(editor, 11), '07');
  await isDirty(bench, name).toBe(true);
  expect(await editor.locator('.hex .changed').count()).toBe(1);
  expect(stored(bench, name)).toEqual(ID);
  // The restored edits stay dirty when a later one is undone.
  await type(bench, editor, 23, '01');
  await bench.command('Undo');
  await shows(byte(editor, 23), '00');
  await isDirty(bench, name).toBe(true);

  await byte(editor, 0).click();
  await bench.page.keyboard.press('Control+s');
  await isDirty(bench, name).toBe(false);
  expect(stored(bench, name)).toEqual(withByte(ID, 11, 7));
  await bench.page.keyboard.press('Control+s');
  await type(bench, editor, 23, '01');
  await bench.page.keyboard.press('Control+s');
  await expect.poll(() => stored(bench, name)).toEqual(withByte(withByte(ID, 11, 7), 23, 1));
  await expect.poll(() => editor.locator('.changed').count()).toBe(0);
});

test('an edit in place of a saved one that was undone marks the file dirty', async () => {
  const bench = workbench();
  const name = 'corrected.arboricx';
  const editor = await bench.open(name);
  await type(bench, editor, 11, '07');
  await bench.command('File: Save');
  await isDirty(bench, name).toBe(false);
  await bench.command('Undo');
  await shows(byte(editor, 11), '00');
  await type(bench, editor, 11, '08');
  await isDirty(bench, name).toBe(true);
  await bench.page.keyboard.press('Control+s');
  await isDirty(bench, name).toBe(false);
  expect(stored(bench, name)).toEqual(withByte(ID, 11, 8));
});

test('undoing back past an outside change asks before saving', async () => {
  const bench = workbench();
  const name = 'rebuilt.arboricx';
  const editor = await bench.open(name);
  await type(bench, editor, 11, '07');
  await bench.page.keyboard.press('Control+s');
  await expect.poll(() => stored(bench, name)).toEqual(withByte(ID, 11, 7));
  bench.write(name, corpus('valid/metadata'));
  await shows(editor.locator('.headline'), '14 nodes');
  await type(bench, editor, 11, '09');
  await bench.command('Undo');
  await shows(byte(editor, 11), '00');
  await bench.command('Undo');
  await shows(editor.locator('.headline'), / 4 nodes/);
  await bench.command('File: Save');
  await bench.dialog.getByRole('button', { name: 'Cancel' }).click();
  expect(stored(bench, name)).toEqual(corpus('valid/metadata'));
});

test('two editors on one file agree', async () => {
  const bench = workbench();
  await bench.open('twice.arboricx');
  await bench.command('View: Split Editor');
  const [right, left] = [await bench.editor(1), await bench.editor(0)];
  await type(bench, right, 3, 'ff');
  await shows(byte(left, 3), 'ff');
  await shows(left.locator('.headline'), 'Invalid');
});

test('saving over an outside change asks first', async () => {
  const bench = workbench();
  const name = 'outside.arboricx';
  const editor = await bench.open(name);
  await type(bench, editor, 11, '07');
  await isDirty(bench, name).toBe(true);
  bench.write(name, corpus('valid/cbor'));
  await bench.page.keyboard.press('Control+s');
  await bench.dialog.getByRole('button', { name: 'Cancel' }).click();
  await bench.dialog.waitFor({ state: 'detached' });
  await isDirty(bench, name).toBe(true);
  expect(stored(bench, name)).toEqual(corpus('valid/cbor'));
  await shows(editor.locator('.headline'), '4 nodes');
  await bench.command('File: Save');
  await bench.dialog.getByRole('button', { name: 'Overwrite' }).click();
  await expect.poll(() => stored(bench, name)).toEqual(withByte(ID, 11, 7));
});

test('a failed save leaves the edits whole', async () => {
  const bench = workbench();
  const name = 'failing.arboricx';
  const editor = await bench.open(name);
  await type(bench, editor, 11, '07');
  await isDirty(bench, name).toBe(true);
  renameSync(bench.path(name), bench.path('aside'));
  mkdirSync(bench.path(name));
  await bench.page.keyboard.press('Control+s');
  await bench.notification(/Failed to save.*it is a folder/).waitFor();
  await isDirty(bench, name).toBe(true);
  rmSync(bench.path(name), { recursive: true });
  renameSync(bench.path('aside'), bench.path(name));
  await bench.command('File: Save');
  await expect.poll(() => stored(bench, name)).toEqual(withByte(ID, 11, 7));
  expect(readdirSync(bench.folder).filter((file) => file.endsWith('.tmp'))).toEqual([]);
});

test('a read-only file says so, and takes no edits', async () => {
  const bench = workbench();
  chmodSync(bench.path('locked.arboricx'), 0o444);
  const editor = await bench.open('locked.arboricx');
  await shows(editor.locator('.headline'), 'Read-only');
  await bench.page.keyboard.type('ff');
  await shows(editor.locator('.typing-hint'), 'The file is read-only.');
  await shows(byte(editor, 0), '41');
});

test('a repair shows what will change, and is an ordinary edit', async () => {
  const bench = workbench();
  const editor = await bench.open('flip.arboricx');
  await editor.getByRole('button', { name: 'Repair…' }).evaluate((button) => [button.click(), button.click()]);
  await shows(bench.dialog, /0x3b2 is 73 and should be 77[^]*proven/);
  await bench.dialog.getByRole('button', { name: 'Repair' }).click();
  await shows(editor.locator('.headline'), /^Valid/);
  expect(await bench.dialog.count()).toBe(0);
  await evaluate(editor, 'not false');
  await shows(reading(editor, 'boolean'), 'true');
  await bench.command('Undo');
  await shows(editor.locator('.headline'), 'Invalid');
  await bench.command('Arboricx: Repair Bundle');
  await bench.dialog.getByRole('button', { name: 'Repair' }).click();
  await isDirty(bench, 'flip.arboricx').toBe(true);
  await bench.command('File: Save');
  await expect.poll(() => arboricx(['verify', bench.path('flip.arboricx')]).status).toBe(0);
});

test('the listing offers the repair as a quick fix', async () => {
  const bench = workbench();
  const editor = await bench.open('listed.arboricx');
  await editor.getByRole('button', { name: 'Repair…' }).waitFor();
  await bench.command('Arboricx: Open Listing');
  await bench.page.locator('.squiggly-error').first().waitFor();
  await bench.page.locator('.codelens-decoration').getByText('Repair (proven)').waitFor();
  await bench.textHasKeyboard();
  await bench.page.keyboard.press('Control+.');
  await bench.pick('Repair (proven)');
  await bench.dialog.getByRole('button', { name: 'Repair' }).click();
  await shows(editor.locator('.headline'), /^Valid/);
});

test('without a proof nothing changes, and the intact exports can be saved', async () => {
  const bench = workbench();
  const editor = await bench.open('lost.arboricx');
  await bench.command('Arboricx: Repair Bundle');
  await shows(bench.dialog, /was not changed[^]*intact[^]*answer/i);
  await bench.dialog.press('Escape');
  await editor.getByRole('button', { name: 'Save Intact Exports' }).click();
  await bench.dialog.getByRole('button', { name: 'Save Intact Exports' }).click();
  await bench.choosePath('intact.arboricx');
  await expect.poll(() => existsSync(bench.path('intact.arboricx'))).toBe(true);
  expect(arboricx(['eval', bench.path('intact.arboricx'), '--export', 'answer']).stdout).toBe('42\n');
  await bench.tab('intact.arboricx').waitFor();
});

test('a rewrite is labelled as proving nothing', async () => {
  const bench = workbench();
  const editor = await bench.open('cbor.arboricx');
  await editor.getByRole('button', { name: 'Rewrite: Convert CBOR Manifest' }).click();
  await shows(bench.dialog, 'proves nothing');
  await bench.dialog.getByRole('button', { name: 'Convert CBOR Manifest' }).click();
  await editor.getByRole('treeitem', { name: /ARBMNFST/ }).waitFor();
  await isDirty(bench, 'cbor.arboricx').toBe(true);
});

test('unsaved edits outlive a restart and a crash of the server', async () => {
  const bench = workbench();
  const editor = await bench.open('restarted.arboricx');
  await type(bench, editor, 9, '02');
  for (const end of [() => bench.command('Arboricx: Restart Language Server'), () => killServer(bench)]) {
    const [old] = languageServers(bench);
    await end();
    await expect.poll(() => languageServers(bench).map((pid) => pid === old)).toEqual([false]);
    await shows(editor.locator('.problems'), 'major version is 2');
    await shows(bench.page.locator('[id="status.problems"]'), /^\s*1\s/);
  }
});

test('when the server ends during an evaluation the editor says so, and during verification it recovers', async () => {
  const bench = workbench();
  bench.mayChange('large.new');
  const editor = await bench.open('prelude.arboricx');
  await evaluate(editor, 'fib 60');
  await editor.locator('.running').waitFor();
  await killServer(bench);
  await shows(editor.locator('.outcome'), 'The language server stopped');
  await evaluate(editor, 'fib 10');
  await shows(reading(editor, 'number'), '55');

  const large = await bench.open('large.arboricx');
  await shows(large.locator('.headline'), /^Valid/);
  const [server] = languageServers(bench);
  bench.write('large.new', largeBundle(1_000_000));
  const isVerifying = large.waitForFunction(() => document.querySelector('[aria-label=Verifying]'));
  renameSync(bench.path('large.new'), bench.path('large.arboricx'));
  await isVerifying;
  process.kill(server, 'SIGKILL');
  await expect.poll(() => languageServers(bench).map((pid) => pid === server)).toEqual([false]);
  await shows(large.locator('.headline'), /^Valid.*1,000,000 nodes/s);
});
