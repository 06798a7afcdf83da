import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arboricx, CLI } from '../support/cli';
import { corpus, corpusPath, ROOT } from '../support/files';
import { byte, evaluate, goTo, reading, shows, useWorkbench } from './setup';

const git = (folder, ...args) =>
  execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
    cwd: folder,
    stdio: 'pipe',
  });
// With the filter that the docs recommend, which the Git extension applies to what it reads.
const GIT_SETUP = [
  ['init'],
  ['config', 'diff.arboricx.textconv', `"${process.execPath}" "${CLI}" inspect --content`.replaceAll('\\', '/')],
  ['add', '.'],
  ['commit', '-m', 'Start'],
];
const workbench = useWorkbench(
  {
    'prelude.arboricx': corpusPath('valid/prelude'),
    'flip.arboricx': corpusPath('invalid/bit-flip-in-node'),
    'tracked.arboricx': corpusPath('valid/id'),
    'small.arboricx': corpusPath('valid/nodes-first'),
    '.gitattributes': Buffer.from('*.arboricx -text diff=arboricx\n'),
    'source.tree': Buffer.from('pair = \\x y. [x, y]\n'),
  },
  {
    prepare: (folder) => GIT_SETUP.forEach((args) => git(folder, ...args)),
    // A busy machine would not reach the default in time.
    settings: { 'arboricx.evaluation.maxSteps': 9_000_000 },
  },
);

test('Evaluate Export offers the workspace’s bundles, checks arguments as they are typed, and shows the result', async () => {
  const bench = workbench();
  await bench.command('Arboricx: Evaluate Export');
  await bench.pick('prelude.arboricx');
  await bench.quickInput.getByPlaceholder('Select an export').waitFor();
  await bench.pick('add');
  const input = bench.quickInput.getByPlaceholder(/an export's name/);
  await input.fill('19 anwser');
  await shows(bench.quickInput, /Column 4: Unknown name anwser.*answer/);
  await input.fill('19 23');
  await shows(bench.quickInput, 'Separate them');
  await input.press('Enter');
  const editor = await bench.editor();
  await shows(reading(editor, 'number'), '42');
  await shows(editor.locator('.result'), /= answer\s+[\d,]+ steps in [\d.]+ m?s\s+42\s+Also as list, term, hash$/);
  await editor.getByText('Also as').click();
  await shows(reading(editor, 'hash'), '4a3e8843');
});

test('an invalid bundle is not evaluated, and the error names its first fault', async () => {
  const bench = workbench();
  await bench.open('flip.arboricx');
  await bench.command('Arboricx: Evaluate Export');
  await bench.notification(/not evaluated.*node-hash-mismatch/).waitFor();
});

test('the pane runs an export from its button, completes names, marks errors and keeps a history', async () => {
  const bench = workbench();
  const editor = await bench.open('prelude.arboricx');
  const { keyboard } = bench.page;
  const line = editor.getByRole('combobox', { name: 'Expression' });
  await editor.getByRole('tab', { name: 'Exports' }).click();
  await editor.getByRole('button', { name: 'Evaluate reverse' }).click();
  await shows(editor.locator('.result'), /^reverse\s+A function/);
  await keyboard.type('pri');
  await editor.getByRole('option', { name: 'primes' }).waitFor();
  await expect.poll(() => editor.getByRole('option').count()).toBe(1);
  await expect.poll(() => line.inputValue()).toBe('reverse pri');
  await keyboard.press('Tab');
  await keyboard.press('Enter');
  await shows(reading(editor, 'list'), '[13, 11, 7, 5, 3, 2]');
  await editor.getByRole('button', { name: 'Copy the list' }).click();
  await expect.poll(() => bench.clipboard()).toBe('[13, 11, 7, 5, 3, 2]');
  await line.fill('add 1 nope ');
  await shows(editor.locator('.underlay .fault-error'), 'nope');
  await line.press('ArrowUp');
  expect(await line.inputValue()).toBe('reverse primes');
});

test('a result is drawn and saved as a bundle, and a selected node is evaluated', async () => {
  const bench = workbench();
  const editor = await bench.open('prelude.arboricx');
  await goTo(bench, 'greeting');
  await editor.getByRole('button', { name: 'Evaluate Node' }).click();
  await shows(reading(editor, 'string'), 'Grüße');
  await evaluate(editor, 'greet "you"');
  await shows(reading(editor, 'string'), 'Hello, you!');
  await editor.getByRole('button', { name: 'Draw the result' }).click();
  await expect.poll(() => editor.locator('.node').first().textContent()).toBe('"Hello, you!"');
  await editor.getByRole('button', { name: 'Save the result' }).click();
  await bench.choosePath('result.arboricx');
  await bench.tab('result.arboricx').waitFor();
  expect(arboricx(['eval', bench.path('result.arboricx')]).stdout).toBe('"Hello, you!"\n');
});

test('Step Through goes forwards and back, with the redex and its rule', async () => {
  const bench = workbench();
  const editor = await bench.open('prelude.arboricx');
  await bench.command('Arboricx: Step Through');
  await bench.pick('id');
  await bench.quickInput.getByPlaceholder(/an export's name/).fill('answer');
  await bench.page.keyboard.press('Enter');
  await shows(editor.locator('.term mark'), 'id 42');
  await shows(editor.locator('.stepper'), /Step 0 of 2[^]*x z \(y z\)/);
  await bench.page.keyboard.press('End');
  await shows(editor.locator('.stepper'), /Step 2 of 2\s+normal form\s+42/);
  await bench.page.keyboard.press('ArrowLeft');
  await shows(editor.locator('.term mark'), '△ △ 42');
  const line = editor.getByRole('combobox', { name: 'Expression' });
  await line.fill('id (');
  await line.press('Enter');
  await editor.getByText('There are no steps').waitFor();
  expect(await line.evaluate((input) => input === document.activeElement)).toBe(true);
});

test('a .tree file gets diagnostics as it is typed, and packs over a bundle with its metadata', async () => {
  const bench = workbench();
  const { page } = bench;
  bench.write('packed.arboricx', join(ROOT, 'examples/hello.arboricx'));
  bench.mayChange('source.tree', 'packed.arboricx');
  await bench.openFromExplorer('source.tree');
  await shows(page.locator('.statusbar'), 'Tree Calculus');
  await page.locator('.view-lines').click();
  await page.keyboard.press('Control+End');
  await page.keyboard.insertText('both = pair 1 nope');
  await page.locator('.squiggly-error').first().waitFor();
  await page.keyboard.press('Control+Backspace');
  await page.keyboard.insertText('2');
  await page.locator('.squiggly-error').first().waitFor({ state: 'detached' });
  await bench.command('Arboricx: Pack Bundle');
  await bench.quickInput.getByRole('button', { name: 'OK' }).click();
  await bench.choosePath('packed.arboricx');
  await bench.quickInput.getByText('already exists').waitFor();
  await page.keyboard.press('Enter');
  await shows(bench.quickInput, /Package\s*hello[^]*Version\s*1\.0\.0/);
  await bench.pick('Version');
  await bench.quickInput.getByText('Leave it empty').waitFor();
  await page.keyboard.type('2.0\n');
  await shows(bench.quickInput, /Version\s*2\.0/);
  await page.keyboard.press('Enter');
  await shows((await bench.editor()).locator('.summary'), /Valid\s+hello 2\.0.*2 exports.*A first bundle/s);
  expect(arboricx(['eval', bench.path('packed.arboricx'), '--export', 'both']).stdout).toBe('[1, 2]\n');
});

test('two bundles, and a bundle and its last commit, open in the diff editor', async () => {
  const bench = workbench();
  const side = (name) => bench.page.locator(`.monaco-diff-editor .editor.${name} .view-lines`).last();
  await bench.open('tracked.arboricx');
  await bench.command('Arboricx: Compare with…');
  await bench.pick('small.arboricx');
  await shows(side('original'), /root\s=/);
  await shows(side('modified'), /answer\s=\s42/);
  await bench.closeAll();

  bench.mayChange('tracked.arboricx');
  bench.write('tracked.arboricx', corpus('valid/prelude'));
  await bench.open('tracked.arboricx');
  await bench.command('Arboricx: Compare with Git HEAD');
  await shows(side('original'), /default\sexport:\sroot/);
  await shows(side('modified'), /add\s=/);

  git(bench.folder, 'commit', '-am', 'Replace');
  await bench.command('Git: Refresh');
  await shows(side('original'), /add\s=/);
  git(bench.folder, 'reset', '--hard', 'HEAD~');
});

test('Git’s own diff opens both sides at half width, and its side is read-only', async () => {
  const bench = workbench();
  bench.write('tracked.arboricx', corpus('valid/metadata'));
  await bench.open('tracked.arboricx');
  await bench.command('Git: Refresh');
  await bench.page.getByRole('button', { name: 'Open Changes' }).click();
  const working = await bench.editor(1);
  await shows((await bench.editor(0)).locator('.headline'), /4 nodes[^]*Read-only/);
  await shows(working.locator('.headline'), '14 nodes');
  for (const editor of await bench.editors()) {
    await byte(editor, 7).click();
    expect(await editor.evaluate(() => document.querySelector('main').scrollWidth <= innerWidth)).toBe(true);
  }
  await byte(await bench.editor(0), 0).click();
  await bench.page.keyboard.type('00');
  await shows((await bench.editor(0)).locator('.typing-hint'), 'read-only');
  expect(readFileSync(bench.path('tracked.arboricx'))[0]).toBe(0x41);
});

test('a loop can be cancelled while hover answers, and a limit offers to be raised', async () => {
  const bench = workbench();
  const editor = await bench.open('prelude.arboricx');
  await evaluate(editor, String.raw`(\x. x x) (\x. x x)`);
  await shows(editor.locator('.outcome'), /reached the limit of 9,000,000 steps.*could not tell/);
  await editor.getByRole('button', { name: 'Raise the Limit' }).click();
  await bench.quickInput.locator('input[type=text]').fill('1,000,000,000,000,000');
  await bench.page.keyboard.press('Enter');
  await shows(editor.locator('.running'), /[\d,]{10,} steps/);
  await byte(editor, 9).hover();
  await shows(editor.getByRole('tooltip'), 'header.major');
  await editor.getByRole('button', { name: 'Cancel' }).click();
  await shows(editor.locator('.outcome'), 'Cancelled.');
});
