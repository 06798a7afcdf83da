// Runs a part of the other files' tests again, with the extension in the browser's own extension host.
import { rmSync, truncateSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test, TestRunner, vi } from 'vitest';
import { MAX_BROWSER_FILE_BYTES } from '../../shared/bytes/limits';
import { corpus } from '../support/files';
import { byte, describeInOneWindow, host, shows } from './setup';

host.isInBrowser = true;

/** Keeps only the tests whose names start in one of these ways. */
async function borrow(file, ...starts) {
  await import(`./${file}.test.ts`);
  const { tasks } = TestRunner.getCurrentSuite();
  const kept = starts.map((start) => {
    const task = tasks.find(({ name }) => name.startsWith(start));
    if (!task) throw new Error(`${file}.test.ts has no test that starts with "${start}".`);
    return task;
  });
  tasks.splice(0, tasks.length, ...kept);
}

describe('formats', () => borrow('formats', 'a Spudpack', 'an Arbor Forest reply', 'an .escx package'));

describeInOneWindow('bundles', {
  reading: () => borrow('reading', 'the editor follows a file'),
  source: () => borrow('source-view', 'Show Source leads'),
  sources: () => borrow('sources', 'Calls leads from', 'the tests of a .lamb file'),
  editing,
  running,
});

// A worker that ends while it is asked may never answer.
const nameOf = (worker) => Promise.race([worker.evaluate(() => self.name).catch(() => ''), setTimeout(1000, '')]);

function serverWorker({ page }) {
  return vi.waitUntil(
    async () => {
      const workers = page.workers();
      const names = await Promise.all(workers.map(nameOf));
      return workers.find((_, index) => names[index].endsWith('-> Arboricx'));
    },
    { timeout: 30_000 },
  );
}

async function editing() {
  await borrow('editing', 'edit, reload, save, save', 'a repair shows what will change', 'the listing offers');

  test('a restart replaces the worker, which is told of unsaved edits', async () => {
    const { bench } = host;
    const editor = await bench.open('restarted.arboricx');
    await byte(editor, 9).click();
    await bench.page.keyboard.type('02');
    await shows(editor.locator('.problems'), 'major version is 2');
    const old = await serverWorker(bench);
    await bench.command('Arboricx: Restart Language Server');
    await expect.poll(() => bench.page.workers().includes(old)).toBe(false);
    await serverWorker(bench);
    await shows(editor.locator('.problems'), 'major version is 2');
    await shows(bench.page.locator('[id="status.problems"]'), /^\s*1\s/);
  });
}

async function running() {
  await borrow('running', 'a .tree file gets diagnostics', 'a loop can be cancelled');

  test('the server is a web worker without shared memory, and Git is not offered', async () => {
    const { bench } = host;
    await shows((await bench.open('prelude.arboricx')).locator('.headline'), 'Valid');
    const server = await serverWorker(bench);
    expect(await server.evaluate(() => typeof SharedArrayBuffer)).toBe('undefined');
    await bench.openPalette();
    await bench.quickInput.locator('input[type=text]').fill('>Arboricx: Compare with');
    await shows(bench.quickInput, 'Compare with…');
    expect(await bench.quickInput.innerText()).not.toContain('Git HEAD');
  });

  test('a file past the limit is refused', async () => {
    const { bench } = host;
    bench.mayChange('huge.arboricx');
    bench.write('huge.arboricx', corpus('valid/id'));
    truncateSync(bench.path('huge.arboricx'), MAX_BROWSER_FILE_BYTES + 1);
    await shows(
      (await bench.open('huge.arboricx')).locator('.placeholder'),
      /^Cannot read the file: it [^:]* the limit is 256 MiB \(268,435,456 bytes\)\.$/,
    );
    rmSync(bench.path('huge.arboricx'));
  });

  test('the problems of a verified file follow it while no editor shows it', async () => {
    const { bench } = host;
    const problems = bench.page.locator('[id="status.problems"]');
    await bench.command('Arboricx: Verify Bundle');
    await bench.pick('flip.arboricx');
    await shows(problems, /^\s*3\s+0/);
    bench.write('flip.arboricx', corpus('valid/id'));
    await shows(problems, /^\s*0\s+0/);
  });

  test('a deleted file has no problems', async () => {
    const { bench } = host;
    const problems = bench.page.locator('[id="status.problems"]');
    bench.mayChange('gone.arboricx');
    bench.write('gone.arboricx', corpus('invalid/bit-flip-in-node'));
    await bench.open('gone.arboricx');
    await shows(problems, /^\s*3\s+0/);
    rmSync(bench.path('gone.arboricx'));
    await shows(problems, /^\s*0\s+0/);
  });
}
