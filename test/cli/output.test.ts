import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, lstatSync, openSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LISTING_LIMITS } from '../../shared/inspection/listing';
import { arboricx, CLI } from '../support/cli';
import { corpus, corpusPath, scratchFolder } from '../support/files';
import { largeBundle } from '../support/large-bundles';
import { canMakeLinks } from '../support/windows';

const ID = corpusPath('valid/id');
const hasDevices = process.platform !== 'win32';

test('a trace ends when its reader does', async () => {
  const child = spawn(process.execPath, [CLI, 'eval', ID, '--trace', String.raw`(\x. x x) (\x. x x)`]);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('output that cannot be written is exit 2, and not a verdict', () => {
  const readOnly = openSync(ID, 'r');
  const { status, stderr } = arboricx(['verify', ID], { stdio: ['ignore', readOnly, 'pipe'] });
  closeSync(readOnly);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^arboricx: cannot write the output: .*\n$/)]);
});

test.runIf(hasDevices).each(['pack', 'repair'])(
  '%s -o /dev/stdout pipes only the bundle (not on Windows)',
  (command) => {
    const script = `"$0" "$1" ${command} "$2" -o /dev/stdout 2>/dev/null | cat`;
    expect(new Uint8Array(execFileSync('sh', ['-c', script, process.execPath, CLI, ID]))).toEqual(corpus('valid/id'));
  },
);

test.runIf(canMakeLinks())('a link to a file that is yet to be made is written through', () => {
  const cwd = scratchFolder();
  symlinkSync('made.arboricx', join(cwd, 'link'));
  expect(arboricx(['pack', ID, '-o', 'link'], { cwd }).status).toBe(0);
  expect(lstatSync(join(cwd, 'link')).isSymbolicLink()).toBe(true);
  expect(new Uint8Array(readFileSync(join(cwd, 'made.arboricx')))).toEqual(corpus('valid/id'));
});

test('inspect --json counts the entries that it cuts, and --all keeps them', () => {
  const input = largeBundle(LISTING_LIMITS.entriesPerList + 9);
  const nodes = (...flags) =>
    JSON.parse(arboricx(['inspect', '--json', ...flags, '-'], { input }).stdout).fields.at(-1);
  expect(nodes().omittedChildren).toBe(10);
  expect(nodes('--all').children).toHaveLength(LISTING_LIMITS.entriesPerList + 10);
});

test.each(['[0, 1, 2]', '[0, 1, 2, 3]', '[0, 100, 200]'])('the content text writes %s as eval does', (list) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'a.tree'), `a = ${list}`);
  arboricx(['pack', 'a.tree', '-o', 'a.arboricx'], { cwd });
  expect(arboricx(['inspect', '--content', 'a.arboricx'], { cwd }).stdout).toContain(`a = ${list}`);
});
