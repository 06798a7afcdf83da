import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../scripts/examples';
import { arboricx } from '../support/cli';
import { clickInList } from '../support/list-rows';
import { evaluate, reading, shows, useWorkbench } from './setup';

/** A tenth of a second of 8-bit silence. */
function wav() {
  const bytes = Buffer.alloc(44 + 800, 128);
  bytes.write('RIFF....WAVEfmt ', 'latin1');
  bytes.write('data', 36, 'latin1');
  const words = { 4: bytes.length - 8, 16: 16, 20: 0x10001, 24: 8000, 28: 8000, 32: 0x80001, 40: 800 };
  for (const [offset, value] of Object.entries(words)) bytes.writeUInt32LE(value, Number(offset));
  return bytes;
}

const SCRIPT = "<script>document.title = 'ran'</script>";
const workbench = useWorkbench({
  'picture.arboricx': join(EXAMPLES, 'picture.arboricx'),
  'lists.arboricx': join(EXAMPLES, 'lists.arboricx'),
  'word.txt': Buffer.from('größe'),
  'in/tone.wav': wav(),
  'out/page.html': Buffer.from('mine'),
});

test('a picture is shown with its name, type and size, and is saved as eval saves it', async () => {
  const bench = workbench();
  const editor = await bench.open('picture.arboricx');
  await evaluate(editor, 'draw "Hello, world"');
  await shows(editor.locator('.file-line'), /plant\.svg\s+image\/svg\+xml · 22\.6 KiB/);
  const image = editor.getByRole('img', { name: 'plant.svg' });
  await expect.poll(() => image.evaluate((element) => element.naturalWidth)).toBe(340);
  await editor.getByRole('button', { name: 'Save…' }).click();
  await bench.choosePath('saved.svg');
  await bench.notification('Saved saved.svg').waitFor();
  const { stdout } = arboricx(['eval', bench.path('picture.arboricx'), '"Hello, world"', '-f', 'bytes']);
  expect(readFileSync(bench.path('saved.svg'), 'utf8')).toBe(stdout);
});

test('audio plays, markup stays text or an image, and Save All asks before it replaces a file', async () => {
  const bench = workbench();
  const editor = await bench.open('lists.arboricx');
  const svg = `<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'>${SCRIPT}</svg>`;
  const files = [
    ['tone.wav', 'audio/wav', '`bytes:in/tone.wav`'],
    ['page.html', 'text/html', `"<h1>Hi</h1>${SCRIPT}"`],
    ['<b>.svg', 'image/svg+xml', `"${svg}"`],
    ['broken.png', 'image/png', '[1]'],
  ];
  await evaluate(editor, `[${files.map(([name, type, content]) => `△ (△ "${name}" "${type}") ${content}`).join()}]`);
  await expect.poll(() => editor.locator('audio').evaluate((element) => element.duration)).toBe(0.1);
  await editor.getByRole('button', { name: 'Preview page.html' }).click();
  await shows(editor.locator('.result-files pre'), `<h1>Hi</h1>${SCRIPT}`);
  await editor.getByRole('button', { name: 'Preview <b>.svg' }).click();
  await expect.poll(() => editor.getByRole('img', { name: '<b>.svg' }).evaluate((img) => img.naturalWidth)).toBe(9);
  expect([await editor.title(), await editor.locator('.result-files :is(h1, b, svg, script)').count()]).toEqual([
    'Arboricx',
    0,
  ]);
  await editor.getByRole('button', { name: 'Preview broken.png' }).click();
  await shows(editor.locator('.result-files .notice'), 'cannot be read as image/png');

  await evaluate(editor, '[△ (△ "page.html" "text/html") "new", △ (△ "more/b" "a/b") [255]]');
  await shows(editor.locator('.file-line'), '2 files');
  await editor.getByRole('button', { name: 'Save All…' }).click();
  await bench.choosePath('out/');
  await shows(bench.dialog, /already has 1 file of this result[^]*page\.html/);
  expect(readFileSync(bench.path('out/page.html'), 'utf8')).toBe('mine');
  bench.mayChange('out/page.html');
  await bench.dialog.getByRole('button', { name: 'Replace' }).click();
  await bench.notification('Saved 2 files').waitFor();
  expect(['page.html', 'more/b'].map((name) => readFileSync(bench.path(`out/${name}`), 'latin1'))).toEqual([
    'new',
    'ÿ',
  ]);
});

test('a file is picked as an argument, beside the line and in Evaluate Export', async () => {
  const bench = workbench();
  const editor = await bench.open('lists.arboricx');
  const line = editor.getByRole('combobox', { name: 'Expression' });
  await editor.getByRole('tab', { name: 'Evaluate' }).click();
  await line.fill('reverse');
  await editor.getByRole('button', { name: 'Add a File as an Argument…' }).click();
  await bench.choosePath('word.txt');
  await clickInList(bench.quickInput.getByRole('option', { name: /^As Text/ }));
  await expect.poll(() => line.inputValue()).toBe('reverse `text:word.txt` ');
  await bench.page.keyboard.press('Enter');
  await shows(reading(editor, 'string'), '"eßörg"');
  await editor.getByRole('button', { name: 'Copy as plain text' }).click();
  await expect.poll(() => bench.clipboard()).toBe('eßörg');

  await bench.command('Arboricx: Evaluate Export');
  await bench.quickInput.getByPlaceholder('Select an export').waitFor();
  await bench.pick('length');
  await bench.quickInput.getByRole('button', { name: 'Add a File as an Argument…' }).click();
  // The dialog has a button in the same place, whose tooltip would cover Add.
  await bench.page.mouse.move(0, 0);
  await bench.choosePath('in/tone.wav');
  const input = bench.quickInput.getByPlaceholder(/an export's name/);
  await expect.poll(() => input.inputValue()).toBe('`bytes:in/tone.wav` ');
  await input.press('Enter');
  await shows(reading(editor, 'number'), '844');
});
