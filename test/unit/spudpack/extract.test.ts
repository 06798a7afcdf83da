import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MAX_NAME_BYTES, MAX_PATH_DEPTH } from '../../../server/extraction';
import { extractFiles } from '../../../server/node/extract';
import { MAX_PATH_LENGTH } from '../../../shared/bytes/stored-path';
import { scratchFolder } from '../../support/files';

const KEEP = { overwrite: false };
const REPLACE = { overwrite: true };
const file = (path, mode = 0o644) => ({ path, mode, content: Buffer.from('new') });
const folder = (path, mode = 0o755) => ({ path, mode, content: undefined });
const listing = (path) =>
  fs
    .readdirSync(path, { recursive: true })
    .map((name) => name.replaceAll('\\', '/'))
    .sort();
const read = (...path) => fs.readFileSync(join(...path), 'utf8');

/** An empty target, beside a folder that must not change. */
function scene() {
  const root = scratchFolder();
  const [target, outside] = [join(root, 'target'), join(root, 'outside')];
  for (const path of [target, outside]) fs.mkdirSync(path);
  fs.writeFileSync(join(outside, 'kept'), 'old');
  return { root, target, outside };
}

test('writes files and empty folders, and makes the folder', async () => {
  const target = join(scratchFolder(), 'new', 'folder');
  expect(await extractFiles([file('a/b/c'), folder('a/'), folder('d/'), file('e')], target, KEEP)).toEqual({
    written: 4,
  });
  expect(listing(target)).toEqual(['a', 'a/b', 'a/b/c', 'd', 'e']);
  expect(read(target, 'a/b/c')).toBe('new');
});

test('replaces files only with consent', async () => {
  const { target } = scene();
  fs.writeFileSync(join(target, 'b'), 'old');
  expect(await extractFiles([file('a'), file('b')], target, KEEP)).toEqual({ existing: ['b'] });
  expect([listing(target), read(target, 'b')]).toEqual([['b'], 'old']);
  expect(await extractFiles([file('a'), file('b')], target, REPLACE)).toEqual({ written: 2 });
  expect([listing(target), read(target, 'b')]).toEqual([['a', 'b'], 'new']);
});

test.each([
  ['a ".." segment', [file('../outside/kept')]],
  ['a ".." segment', [file('a/../../b')]],
  ['a backslash', [file('..\\outside\\kept')]],
  ['a drive letter', [file('C:b')]],
  ['a NUL byte', [file('a\0')]],
  ['is empty', [file('')]],
  ['occurs twice', [file('a'), file('a')]],
  ['both as a file and as a folder', [file('a'), file('a/b')]],
  ['both as a file and as a folder', [folder('a/'), file('a')]],
  ['has a name of more than', [file('n'.repeat(MAX_NAME_BYTES + 1))]],
  ['levels deep', [file(`${'a/'.repeat(MAX_PATH_DEPTH)}a`)]],
  ['is longer than', [file('n'.repeat(MAX_PATH_LENGTH + 1))]],
])('refuses for %s, and writes nothing', async (reason, files) => {
  const { root, target } = scene();
  expect((await extractFiles([file('first'), ...files], target, REPLACE)).refused).toContain(reason);
  expect(listing(root)).toEqual(['outside', 'outside/kept', 'target']);
  expect(read(root, 'outside/kept')).toBe('old');
});

test('never replaces a folder with a file, or a file with a folder', async () => {
  const { root, outside } = scene();
  expect((await extractFiles([file('outside')], root, REPLACE)).refused).toContain('not a file');
  expect((await extractFiles([file('kept/a')], outside, REPLACE)).refused).toContain('not a folder');
});

test('replaces a hard link instead of writing through it', async () => {
  const { target, outside } = scene();
  fs.linkSync(join(outside, 'kept'), join(target, 'a'));
  await extractFiles([file('a')], target, REPLACE);
  expect([read(target, 'a'), read(outside, 'kept')]).toEqual(['new', 'old']);
});

test('leaves no part of a file whose writing fails', async () => {
  const { target } = scene();
  const failing = (function* () {
    yield Buffer.from('half');
    throw new Error('the disk is full');
  })();
  await expect(extractFiles([{ ...file('a'), content: failing }], target, KEEP)).rejects.toThrow('the disk is full');
  expect(listing(target)).toEqual([]);
});

describe.skipIf(process.platform === 'win32')('on POSIX', () => {
  test.each([
    ['a folder', '', 'link/a'],
    ['a file', 'kept', 'link'],
    ['nothing', 'absent', 'link'],
  ])('refuses a link to %s', async (_, destination, path) => {
    const { target, outside } = scene();
    fs.symlinkSync(join(outside, destination), join(target, 'link'));
    expect((await extractFiles([file('first'), file(path)], target, REPLACE)).refused).toContain('is a link');
    expect([fs.readdirSync(target), listing(outside), read(outside, 'kept')]).toEqual([['link'], ['kept'], 'old']);
  });

  test('refuses an absolute path', async () => {
    const { target, outside } = scene();
    expect((await extractFiles([file(join(outside, 'kept'))], target, REPLACE)).refused).toContain(
      'starts with a slash',
    );
  });

  test('refuses a path that is too long only with the folder before it', async () => {
    const { target } = scene();
    const path = `${'n'.repeat(127)}/`.repeat(MAX_PATH_LENGTH / 128).slice(0, -1);
    expect((await extractFiles([file(path)], target, KEEP)).refused).toContain('too long for the target folder');
    expect(listing(target)).toEqual([]);
  });

  test('keeps permissions and drops special bits', async () => {
    const { target } = scene();
    await extractFiles([file('run', 0o6700), file('read', 0o400), folder('sticky/', 0o1000)], target, KEEP);
    const modes = ['run', 'read', 'sticky'].map((name) => fs.statSync(join(target, name)).mode & 0o7777);
    expect(modes).toEqual([0o700, 0o400, 0o700]);
  });
});
