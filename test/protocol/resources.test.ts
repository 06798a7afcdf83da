import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { corpus, corpusPath, ROOT, scratchFolder } from '../support/files';
import { largeBundle } from '../support/large-bundles';
import { connect, uriOf } from '../support/lsp';

/** Loaded into the server ahead of its own code: writes what the process holds to a file, ten times a second. */
const PROBE = (file) => `
  const { renameSync, writeFileSync } = require('node:fs');
  const threads = require('node:worker_threads');
  let workers = 0;
  process.on('worker', (worker) => (workers++, worker.on('exit', () => workers--)));
  if (threads.isMainThread) setInterval(() => {
    const { rss, heapUsed } = process.memoryUsage();
    const handles = process.getActiveResourcesInfo().filter((kind) => /Watcher|FSEvent|MessagePort/.test(kind)).length;
    writeFileSync(${JSON.stringify(`${file}.new`)}, JSON.stringify({ mebibytes: rss / 2 ** 20, heapMebibytes: heapUsed / 2 ** 20, workers, handles }));
    // Windows refuses while the test is reading. The next report will do.
    try { renameSync(${JSON.stringify(`${file}.new`)}, ${JSON.stringify(file)}); } catch {}
  }, 100).unref();`;

async function probedServer() {
  const folder = scratchFolder();
  const report = join(folder, 'report.json');
  writeFileSync(join(folder, 'probe.cjs'), PROBE(report));
  const client = await connect({ command: ['--require', join(folder, 'probe.cjs'), join(ROOT, 'dist/arboricx.js')] });
  onTestFinished(() => client.stop());
  const usage = () => JSON.parse(readFileSync(report, 'utf8'));
  await expect.poll(usage).toBeDefined();
  return { client, folder, usage };
}

test('opening and closing 200 bundles leaves no memory, workers or watchers behind', async () => {
  const { client, folder, usage } = await probedServer();
  const before = usage();
  // Together over 200 MiB, were they kept. Some are closed while they are being verified.
  const contents = [largeBundle(30_000), corpus('invalid/bit-flip-in-node'), corpus('valid/prelude')];
  for (let index = 0; index < 200; index++) {
    const path = join(folder, `${index}.arboricx`);
    writeFileSync(path, contents[index % contents.length]);
    await client.open(uriOf(path));
    expect(await client.hover(uriOf(path), 0)).toContain('magic');
    if (index % 4 === 0) await client.ask('listing', { uri: uriOf(path) });
    await client.close(uriOf(path));
  }
  await expect.poll(usage).toMatchObject({ workers: 0, handles: before.handles });
  await expect.poll(() => usage().mebibytes).toBeLessThan(before.mebibytes + 100);
  await expect.poll(() => usage().heapMebibytes).toBeLessThan(before.heapMebibytes + 30);
  await expect.poll(() => [...client.diagnostics.values()].flat()).toEqual([]);
});

test('closing a large bundle frees its memory', async () => {
  const { client, folder, usage } = await probedServer();
  const uri = uriOf(join(folder, 'large.arboricx'));
  writeFileSync(join(folder, 'large.arboricx'), largeBundle(600_000));
  const before = usage().mebibytes;
  await client.open(uri);
  await expect.poll(() => client.codes(uri)).toEqual([]);
  await expect.poll(() => usage().mebibytes).toBeGreaterThan(before + 60);
  await client.close(uri);
  await expect.poll(() => usage().mebibytes).toBeLessThan(before + 30);
});

test('a worker that runs out of memory is reported, and the server goes on', async () => {
  // A copy of the server whose evaluation job fills the heap, which a small one makes quick.
  const dist = join(scratchFolder(), 'dist');
  cpSync(join(ROOT, 'dist'), dist, { recursive: true });
  writeFileSync(
    join(dist, 'jobs-program-jobs.js'),
    'exports.evaluate = () => { for (const all = []; ; ) all.push({ all }); };',
  );
  const client = await connect({ command: ['--max-old-space-size=64', join(dist, 'arboricx.js')] });
  onTestFinished(() => client.stop());
  const uri = uriOf(corpusPath('valid/id'));
  await expect(client.ask('evaluate', { uri, expression: 'root' })).rejects.toThrow('ran out of memory');
  expect(await client.hover(uri, 0)).toContain('ARBORICX');
});
