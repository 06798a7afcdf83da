import { expect, test, vi } from 'vitest';
import { corpusPath } from '../support/files';
import { useWorkbench } from './setup';

const NAMES = ['a.arboricx', 'b.arboricx', 'c.arboricx', 'd.arboricx'];
const workbench = useWorkbench(Object.fromEntries(NAMES.map((name) => [name, corpusPath('valid/id')])));

test('the tests open the file that they ask for, though the Explorer is refreshed before the click', async () => {
  const bench = workbench();
  // Playwright finds the row, and then waits for as long as something covers it.
  const cover = await bench.page.evaluateHandle(() => {
    const element = document.body.appendChild(document.createElement('div'));
    element.style.cssText = 'position: fixed; inset: 0; z-index: 9999';
    return element;
  });
  const opening = bench.openFromExplorer('b.arboricx');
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
  await expect.poll(() => bench.page.locator('.tabs-container .tab').allTextContents()).toEqual(['b.arboricx']);
});
