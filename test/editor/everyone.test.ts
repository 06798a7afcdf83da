import axe from 'axe-core';
import { expect, test, vi } from 'vitest';
import { withSection } from '../support/bundles';
import { corpus, corpusPath } from '../support/files';
import { manifestFor } from '../support/large-bundles';
import { evaluate, goTo, reading, shows, useWorkbench } from './setup';

const TRICKS = '[go](command:workbench.action.quit) $(bug) <img src=x>';
const workbench = useWorkbench({
  'prelude.arboricx': corpusPath('valid/prelude'),
  'flip.arboricx': corpusPath('invalid/bit-flip-in-node'),
  'markup.arboricx': corpusPath('valid/markup-in-text'),
  'tricks.arboricx': withSection(corpus('valid/id'), 1, (manifest) =>
    manifestFor(manifest.subarray(234, 266), [TRICKS]),
  ),
  'broken.arboricx': withSection(corpus('valid/id'), 1, () =>
    manifestFor(Buffer.alloc(32), [TRICKS]).fill(corpus('valid/id').subarray(0x182, 0x1a2), 234, 266),
  ),
});
const THEMES = {
  'Dark Modern': 'vscode-dark',
  'Light Modern': 'vscode-light',
  'Dark High Contrast': 'vscode-high-contrast',
  'Light High Contrast': 'vscode-high-contrast-light',
};

async function violations(editor) {
  await editor.evaluate(axe.source);
  const found = await editor.evaluate(async () => (await window.axe.run(document, { iframes: false })).violations);
  return found.flatMap(({ id, nodes }) =>
    nodes.slice(0, 4).map(({ html, failureSummary }) => `${id}: ${html.slice(0, 150)} ${failureSummary}`),
  );
}

test.each(Object.entries(THEMES))(
  'axe finds nothing, selected bytes included, in any view in %s',
  async (theme, kind) => {
    const bench = workbench();
    await bench.useTheme(theme);
    const damaged = await bench.open('flip.arboricx');
    await expect.poll(() => damaged.evaluate(() => document.body.dataset.vscodeThemeKind)).toBe(kind);
    await damaged.getByRole('button', { name: 'Repair…' }).waitFor();
    await bench.page.keyboard.press('Shift+ArrowUp');
    const found = await violations(damaged);

    const editor = await bench.open('prelude.arboricx');
    await evaluate(editor, 'add 19 23');
    await editor.getByRole('button', { name: 'Draw the result' }).click();
    await editor.locator('.node').first().waitFor();
    found.push(...(await violations(editor)));
    await editor.getByRole('tab', { name: 'Exports' }).click();
    await editor.getByRole('button', { name: 'Step Through' }).click();
    await editor.locator('.term mark').waitFor();
    found.push(...(await violations(editor)));
    expect(found).toEqual([]);
  },
);

test('a screen reader is given the focused cell, and not the rest', async () => {
  const bench = workbench();
  const editor = await bench.open('prelude.arboricx');
  await bench.page.keyboard.press('ArrowRight');
  const announced = () =>
    editor.evaluate(
      () => document.getElementById(document.activeElement.getAttribute('aria-activedescendant'))?.ariaLabel,
    );
  await expect.poll(announced).toBe('52, offset 0x1');
  await bench.page.keyboard.press('Tab');
  await expect.poll(announced).toBe('R, text column, offset 0x1');
  expect(await editor.locator('[role=gridcell][aria-label]').count()).toBe(1);
  expect(await editor.locator('.byte-row > .text:not([aria-hidden=true])').count()).toBe(0);
});

test('Tab reaches every part of the editor, and the keyboard alone walks the graph and evaluates', async () => {
  const bench = workbench();
  const editor = await bench.open('prelude.arboricx');
  const { keyboard } = bench.page;
  const focused = () => editor.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  const tabTo = async (label, key) => {
    for (let presses = 0; presses < 25 && (await focused()) !== label; presses++) await keyboard.press(key);
    expect(await focused()).toBe(label);
  };
  await tabTo('Run id', 'Shift+Tab');
  await tabTo('Structure', 'Tab');
  await keyboard.press('ArrowRight');
  await editor.locator('.node').first().waitFor();
  await tabTo('Export to draw', 'Tab');
  await tabTo('Graph', 'Tab');
  for (const label of ['id', 'stem', 'const']) {
    await keyboard.press('ArrowDown');
    await expect.poll(() => editor.locator('.node[aria-selected=true]').textContent()).toBe(label);
  }
  await tabTo('Expression', 'Tab');
  await keyboard.type('succ 8\n');
  await shows(reading(editor, 'number'), '9');
  await tabTo('The selection', 'Tab');
});

test('bytes per row fit the width, down to half of it', async () => {
  const bench = workbench();
  const editor = await bench.open('prelude.arboricx');
  const perRow = () => editor.getByRole('grid').getByRole('row').first().getByRole('gridcell').count();
  await expect.poll(perRow).toBe(16);
  await bench.page.setViewportSize({ width: 2400, height: 900 });
  await expect.poll(perRow).toBe(32);
  await bench.page.setViewportSize({ width: 870, height: 900 });
  await expect.poll(perRow).toBe(8);
  await editor.getByRole('tab', { name: 'Details' }).click();
  const overflowing = () =>
    editor.evaluate(
      () =>
        [...document.querySelectorAll('.cell, .tree-row, .details *, button')].filter(
          (element) => element.getBoundingClientRect().right > innerWidth,
        ).length,
    );
  expect(await overflowing()).toBe(0);
  await bench.page.setViewportSize({ width: 1400, height: 900 });
});

test('the content security policy stops scripts, styles and images that are not ours', async () => {
  const editor = await workbench().open('markup.arboricx');
  await editor.evaluate(() => {
    window.blocked = new Set();
    document.addEventListener('securitypolicyviolation', ({ effectiveDirective }) =>
      window.blocked.add(effectiveDirective),
    );
    document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.hasRun = true' }));
    document.body.insertAdjacentHTML('beforeend', `<style>p {}</style><img src="${URL.createObjectURL(new Blob())}">`);
  });
  await expect
    .poll(() => editor.evaluate(() => [...window.blocked].sort()))
    .toEqual(['img-src', 'script-src-elem', 'style-src-elem']);
  expect(await editor.evaluate(() => window.hasRun)).toBeUndefined();
});

test('markup from a file stays text in the editor, its hovers and the listing’s', async () => {
  const bench = workbench();
  const editor = await bench.open('markup.arboricx');
  await editor.getByRole('button', { name: 'Run <b>`a b`</b>' }).click();
  await shows(reading(editor, 'export'), '<b>`a b`</b>');
  await editor.getByRole('tab', { name: 'Graph' }).click();
  await expect.poll(() => editor.locator('.node').first().textContent()).toContain('<b>`a b`</b>');
  await editor.getByRole('grid').focus();
  await goTo(bench, '<b>');
  await expect.poll(() => bench.status()).toContain('selected');
  await editor.locator('.hex .cursor').hover();
  await shows(editor.getByRole('tooltip'), '<b>`a b`</b>');
  expect(await editor.locator('main :is(b, img, script, a)').count()).toBe(0);

  await bench.command('Arboricx: Open Listing');
  // The lenses move the text when they come, which would close a hover.
  await bench.page.locator('.codelens-decoration a').first().waitFor();
  await bench.page.locator('.view-line').getByText('#a290b552').last().hover();
  const hover = bench.page.locator('.monaco-editor .monaco-hover:visible');
  await shows(hover, '<b>`a b`</b>');
  expect(await hover.locator('.markdown-hover :is(b, img, a)').count()).toBe(0);
});

test('links and icons from a file stay text in quick picks and notifications', async () => {
  const bench = workbench();
  const plainly = async (locator) => {
    await expect.poll(async () => (await locator.innerText()).replaceAll('\u2060', '')).toContain(TRICKS);
    expect(await locator.locator('a[href*=quit], .codicon-bug, img').count()).toBe(0);
  };
  await bench.open('tricks.arboricx');
  await bench.command('Arboricx: Evaluate Export');
  await plainly(bench.quickInput);
  await bench.quickInput.locator('input[type=text]').press('Enter');
  await bench.quickInput.getByPlaceholder(/an export's name/).waitFor();
  await plainly(bench.quickInput);
  await bench.dismissQuickInput();
  await bench.open('broken.arboricx');
  await bench.command('Arboricx: Verify Bundle');
  await plainly(bench.notification('invalid'));
});

test('the Extensions view shows the README without a picture or link that leads nowhere', async () => {
  const bench = workbench();
  await bench.command('View: Show Extensions');
  await bench.page.locator('.extension-list-item', { hasText: 'Arboricx' }).first().click();
  const readme = bench.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  await shows(readme.locator('body'), /A first look[^]*docs\/editor\.md/);
  expect(await readme.locator('img, a:not([href^="https:"], #scroll-to-top)').count()).toBe(0);
  await bench.command('View: Show Explorer');
});

test('the tests open the file that they ask for, though the Explorer is refreshed before the click', async () => {
  const bench = workbench();
  // Playwright finds the row, and then waits for as long as something covers it.
  const cover = await bench.page.evaluateHandle(() => {
    const element = document.body.appendChild(document.createElement('div'));
    element.style.cssText = 'position: fixed; inset: 0; z-index: 9999';
    return element;
  });
  const opening = bench.openFromExplorer('prelude.arboricx');
  // VS Code misses a file that is made before its watcher has started.
  let made = 0;
  const isRefreshed = async () => {
    if (await bench.explorerEntry('new-0').count()) return true;
    bench.write(`new-${made++}`, new Uint8Array());
    return false;
  };
  await vi.waitUntil(isRefreshed, { interval: 2000, timeout: 30_000 });
  await cover.evaluate((element) => element.remove());
  await opening;
  await expect.poll(() => bench.page.locator('.tabs-container .tab').allTextContents()).toEqual(['prelude.arboricx']);
});
