import { join } from 'node:path';
import { expect, test } from 'vitest';
import { corpus, corpusPath, ROOT } from '../support/files';
import { shows, useWorkbench } from './setup';

const workbench = useWorkbench({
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
