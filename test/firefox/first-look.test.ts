// The README's first look, in Firefox: with the extension on a server, and in the browser's own extension host.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { CACHE } from '../../scripts/paths';
import { arboricx } from '../support/cli';
import { Firefox } from './firefox';

describe.each([
  ['on a server', false],
  ['in the browser', true],
])('%s', (_, isInBrowser) => {
  const firefox = new Firefox();
  beforeAll(() => firefox.start(isInBrowser));
  afterAll(() => firefox.stop());
  afterEach(async ({ task }) => {
    mkdirSync(join(CACHE, 'firefox'), { recursive: true });
    await firefox.page.screenshot({ path: join(CACHE, 'firefox', `${task.name.replace(/\W+/g, '-')}.png`) });
    await firefox.closeAll();
  });

  test('a bundle shows its fields, bytes, exports and source', async () => {
    await firefox.open('lists.arboricx');
    await firefox.find('.headline', /Valid/);
    await firefox.click('.tree-row .name', /sectionCount/);
    await firefox.find('.statusbar', /Offset 0xc \(12\), 4 bytes/);
    await firefox.click('#byte-9');
    await firefox.find('.tree-row[aria-selected=true]', /major/);
    await firefox.click('[role=tab]', /Exports/);
    await firefox.find('#pane-exports', /reverse/);
    await firefox.command('Arboricx: Show Source');
    await firefox.find('.editor-instance .view-lines', /\w = /);
  });

  test('a program paints its argument', async () => {
    await firefox.open('picture.arboricx');
    await firefox.click('button.run', /draw/);
    await firefox.find('.result', /A function/);
    await firefox.page.keyboard.type('"Hello, world"\n');
    await firefox.find('.file-line', /plant\.svg/);
    const image = await firefox.find('.result-files img', /^/);
    await expect.poll(() => image.evaluate((element) => element.naturalWidth)).toBe(340);
    await firefox.click('[role=tab]', /Graph/);
    await firefox.find('.node');
  });

  test('a damaged bundle is repaired', async () => {
    await firefox.open('damaged.arboricx');
    await firefox.click('button', /Repair…/);
    await firefox.click('.monaco-dialog-box .monaco-button', /Repair/);
    await firefox.find('.headline', /Valid/);
    await firefox.find('.tab.dirty');
    await firefox.command('File: Save All Files');
    await expect.poll(() => arboricx(['verify', firefox.path('damaged.arboricx')]).status).toBe(0);
  });

  test('bytes are typed, undone and saved, and undo in a text field leaves them alone', async () => {
    const { keyboard } = firefox.page;
    await firefox.open('indexed.arboricx');
    await firefox.click('#byte-18');
    await keyboard.press('F2');
    await firefox.find('.editing-badge');
    await keyboard.type('7f7e');
    await firefox.press('Control', 'z');
    await firefox.press('Control', 'f');
    const field = await firefox.find('.find input:focus');
    await keyboard.type('z');
    await firefox.press('Control', 'z');
    await expect.poll(() => field.evaluate(({ value }) => value)).toBe('');
    await firefox.press('Control', 's');
    await expect.poll(() => readFileSync(firefox.path('indexed.arboricx')).toString('hex', 18, 20)).toBe('7f00');
  });

  test('a source is changed, run and packed', async () => {
    await firefox.open('hello.tree');
    await firefox.find('.codelens-decoration a', /Run/);
    await firefox.click('.view-line', /greeting/);
    await firefox.page.keyboard.press('End');
    await firefox.page.keyboard.press('ArrowLeft');
    await firefox.page.keyboard.type(' there');
    await firefox.click('.codelens-decoration a', /Run/);
    await firefox.find('.result', /"hi there"/);
    await firefox.click('.tab', /^hello\.tree/);
    await firefox.command('Arboricx: Pack to Bundle Beside');
    await expect
      .poll(() => arboricx(['eval', firefox.path('hello.arboricx'), '-e', 'greeting']).stdout)
      .toMatch('there');
  });

  test.runIf(!isInBrowser)('what was packed is compared with the last commit', async () => {
    await firefox.open('hello.arboricx');
    await firefox.find('.headline', /Valid/);
    await firefox.command('Arboricx: Compare with Git HEAD');
    await firefox.find('.monaco-diff-editor .editor.modified .view-lines', /hi there/);
  });
});
