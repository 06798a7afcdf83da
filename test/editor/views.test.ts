import { expect, onTestFinished, test } from 'vitest';
import { withSection } from '../support/bundles';
import { corpus, corpusPath } from '../support/files';
import { manifestFor } from '../support/large-bundles';
import { byte, goTo, reading, selectionIs, shows, useWorkbench } from './setup';

const names = Array.from({ length: 300 }, (_, i) => `library.function${i}`);
const workbench = useWorkbench(
  {
    'id.arboricx': corpusPath('valid/id'),
    'prelude.arboricx': corpusPath('valid/prelude'),
    'flip.arboricx': corpusPath('invalid/bit-flip-in-node'),
    'many.arboricx': withSection(corpus('valid/id'), 1, (manifest) => manifestFor(manifest.subarray(234, 266), names)),
  },
  { viewport: { width: 1100, height: 700 } },
);

test('the Find bar stays, counts and marks the matches, minds case when asked, and finds hashes', async () => {
  const bench = workbench();
  const editor = await bench.open('id.arboricx');
  const { keyboard } = bench.page;
  const [input, count] = [editor.getByRole('textbox', { name: 'Find' }), editor.locator('.find .count')];
  await keyboard.press('Control+f');
  await input.waitFor();
  await keyboard.type('arboricx');
  await shows(count, /^1 of 7$/);
  await selectionIs(bench, 0, 8);
  await keyboard.press('Enter');
  await shows(count, /^2 of 7$/);
  await keyboard.press('Shift+F3');
  await keyboard.press('Shift+Enter');
  await shows(count, /^7 of 7$/);
  await editor.getByRole('button', { name: 'Match case' }).click();
  await shows(count, /^6 of 6$/);

  await input.fill('00 00 00 0?');
  await byte(editor, 0).waitFor({ state: 'detached' });
  await expect.poll(() => editor.locator('.hex .match').count()).toBeGreaterThan(0);
  await input.fill('#2554');
  await shows(count, /^\d of 3$/);
  await input.fill('nowhere');
  await shows(count, 'No results');
  expect(await editor.locator('.cell.match').count()).toBe(0);
  await keyboard.press('Escape');
  await input.waitFor({ state: 'detached' });
  expect(await editor.evaluate(() => document.activeElement.role)).toBe('grid');
});

test('the graph opens whole, and panes maximise, collapse and come back when they are needed', async () => {
  const bench = workbench();
  const editor = await bench.open('prelude.arboricx');
  const press = (name) => editor.getByRole('button', { name }).click();
  const graph = editor.getByRole('tree', { name: 'Graph' });
  const cutOff = () =>
    graph.evaluate((view) => {
      const [frame, picture] = [view, view.querySelector('svg > g')].map((part) => part.getBoundingClientRect());
      return picture.left < frame.left || picture.right > frame.right || picture.bottom > frame.bottom;
    });
  await goTo(bench, 'factorial');
  await press('Show in Graph');
  await graph.getByRole('treeitem', { name: /^factorial/ }).waitFor();
  expect(await cutOff()).toBe(false);
  const [small, drawn] = [await graph.boundingBox(), await graph.getByRole('treeitem').count()];

  await press('Maximise the views');
  await expect.poll(() => graph.getByRole('treeitem').count()).toBeGreaterThan(drawn);
  expect(await cutOff()).toBe(false);
  expect(await editor.getByRole('grid').isVisible()).toBe(false);
  await press('Run id');
  await editor.getByRole('grid').waitFor();

  await press('Collapse the panel');
  await press('Collapse the bytes');
  const large = await graph.boundingBox();
  expect([large.width > 1.4 * small.width, large.height > 1.4 * small.height]).toEqual([true, true]);
  await bench.command('Arboricx: Find Text, Hex or Hash');
  await editor.getByRole('grid').waitFor();
  await editor.getByTitle('Show the panel').click();
  await editor.getByRole('tab', { name: 'Steps' }).waitFor();
});

test('the summary keeps to three lines with 300 exports, and leads to the filter', async () => {
  const bench = workbench();
  const editor = await bench.open('many.arboricx');
  await editor.evaluate(() => document.fonts.ready);
  const inSight = await editor
    .locator('.run')
    .evaluateAll((all) => all.filter((button) => button.offsetTop === all[0].offsetTop).length);
  await shows(editor.locator('.more'), `${300 - inSight} more`);
  expect((await editor.locator('.summary').boundingBox()).height).toBeLessThan(85);
  await editor.getByRole('button', { name: /more$/ }).click();
  await editor.getByRole('textbox', { name: 'Filter the exports' }).waitFor();
  await bench.page.keyboard.type('n299');
  await shows(editor.locator('#pane-exports'), /^1 of 300 exports\s+library\.function299 \w+\s*$/);
});

test('an export shows its value or parameters, and running a function asks for its arguments', async () => {
  const bench = workbench();
  const editor = await bench.open('prelude.arboricx');
  await editor.getByRole('tab', { name: 'Exports' }).click();
  await shows(editor.getByRole('rowheader', { name: /^answer/ }), 'answer = 42');
  await editor.getByRole('rowheader', { name: /^add \w+ \w+$/ }).click();
  await shows(editor.locator('.details .source'), /^add = \\\w+ \w+\.[^]*succ/);
  await editor.getByRole('button', { name: 'Evaluate add' }).click();
  await shows(editor.locator('.result'), /^add\s+A function. Type its 2 arguments/);
  await shows(editor.locator('.awaited'), /^\w+ \w+$/);
  await bench.page.keyboard.type('20 ');
  await shows(editor.locator('.awaited'), /^\w+$/);
  await bench.page.keyboard.type('3\n');
  await shows(editor.locator('.best'), /^23\s*$/);
  expect(await reading(editor, 'term').isVisible()).toBe(false);
});

test('Steps goes from call to call and along its slider, and explains its abbreviations', async () => {
  const bench = workbench();
  const editor = await bench.open('prelude.arboricx');
  await editor.getByRole('combobox', { name: 'Expression' }).fill('factorial 3');
  await editor.getByRole('button', { name: 'Step Through' }).click();
  await editor.getByRole('button', { name: 'Step forward' }).click();
  await editor.locator('.term [data-variable=z]').waitFor();
  await editor.getByRole('button', { name: 'Next call' }).click();
  await shows(editor.locator('.call'), 'Calls mul 3 2');
  await editor.locator('.nickname').first().hover();
  await shows(editor.getByRole('tooltip'), /is short for[^]*\\/);
  await bench.page.keyboard.press('Shift+ArrowRight');
  await shows(editor.locator('.call'), /Calls if true 6 4\s+if = /);
  const slider = editor.getByRole('slider', { name: 'Step' });
  await slider.fill(await slider.getAttribute('max'));
  await shows(editor.locator('.stepper'), /Step ([\d,]+) of \1\s+normal form\s+6$/);
});

test('in a small window the graph has room, shows what is expanded, and gets back the room that Steps took', async () => {
  const bench = workbench();
  const { page } = bench;
  const usual = page.viewportSize();
  onTestFinished(() => page.setViewportSize(usual));
  await page.setViewportSize({ width: 950, height: 650 });
  const editor = await bench.open('prelude.arboricx');
  const graph = editor.getByRole('tree', { name: 'Graph' });
  const height = () => expect.poll(async () => (await graph.boundingBox())?.height);
  await editor.getByRole('tab', { name: 'Graph' }).click();
  await editor.getByRole('combobox', { name: 'Export to draw' }).selectOption({ label: 'factorial' });
  await graph.getByRole('treeitem', { name: /^factorial/ }).waitFor();
  await height().toBeGreaterThan(200);

  await editor.getByRole('tab', { name: 'Evaluate' }).click();
  await editor.getByRole('combobox', { name: 'Expression' }).fill('id 1');
  await editor.getByRole('button', { name: 'Step Through' }).click();
  await height().toBeLessThan(200);
  await editor.getByRole('tab', { name: 'Evaluate' }).click();
  await height().toBeGreaterThan(200);

  const nodes = () =>
    graph.evaluate((view) => {
      const frame = view.getBoundingClientRect();
      return [...view.querySelectorAll('.node')].map((node) => {
        const { left, right, top, bottom } = node.querySelector('rect').getBoundingClientRect();
        return [node.id, left >= frame.left && right <= frame.right && top >= frame.top && bottom <= frame.bottom];
      });
    });
  for (let round = 0; round < 3; round++) {
    const known = new Map(await nodes());
    await editor.getByRole('button', { name: 'Expand one level' }).click();
    const news = async () => (await nodes()).filter(([id]) => !known.has(id)).map(([, isInSight]) => isInSight);
    await expect.poll(async () => [...new Set(await news())]).toEqual([true]);
  }
  await editor.getByRole('tab', { name: 'Structure' }).click();
  await editor.getByRole('grid').waitFor();
});

test('a bundle opens on the tab that was last chosen, unless it is invalid', async () => {
  const bench = workbench();
  const opensOn = async (name, tab) => {
    await bench.closeAll();
    await bench.openFromExplorer(name);
    await (await bench.editor()).getByRole('tab', { name: tab, selected: true }).waitFor();
  };
  await (await bench.open('id.arboricx')).getByRole('tab', { name: 'Exports' }).click();
  await opensOn('flip.arboricx', 'Structure');
  await opensOn('prelude.arboricx', 'Exports');
});
