import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../support/browser';
import { ROOT } from '../support/files';

test('the example page runs a bundle in a browser', async () => {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.route('**', (route) => route.fulfill({ path: join(ROOT, new URL(route.request().url()).pathname) }));
  await page.goto('http://127.0.0.1/examples/library.html');
  const status = () => page.getByRole('status').textContent();
  await expect.poll(status).toMatch(/\.svg, \d+ bytes/);
  const first = await status();
  await page.getByRole('textbox').fill('a');
  await expect.poll(status).not.toBe(first);
  expect(await status()).toMatch(/\.svg, \d+ bytes/);
  await expect.poll(() => page.getByRole('img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
});
