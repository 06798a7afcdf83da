import { chmodSync, chownSync, linkSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { open, realpath, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { writeAtomically } from '../../../server/node/write-atomically';
import { scratchFolder } from '../../support/files';

// The real functions, watched. No test can order a full disk or a virus scanner.
vi.mock('node:fs/promises', { spy: true });
const real = await vi.importActual('node:fs/promises');
beforeEach(() => void vi.resetAllMocks());

const NEW = Buffer.from('new');
const OLD = 'the old bytes';
const NOBODY = 65534;
const isWindows = process.platform === 'win32';
const isRoot = process.getuid?.() === 0;
const failure = (code) => Object.assign(new Error(code), { code });
const contents = (file) => readdirSync(dirname(file)).map((name) => readFileSync(join(dirname(file), name), 'utf8'));

function oldFile({ mode = 0o666, isLinked = false } = {}) {
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, OLD);
  chmodSync(file, mode);
  if (isLinked) linkSync(file, `${file}-too`);
  return file;
}

/** Lets `change` at each file that is opened. */
function onOpen(change) {
  open.mockImplementation(async (path, ...rest) => {
    const handle = await real.open(path, ...rest);
    change(handle, path);
    return handle;
  });
}

test('every name of a file gets the new bytes', async () => {
  const file = oldFile({ isLinked: true });
  await writeAtomically(file, NEW);
  expect([contents(file), statSync(file).nlink]).toEqual([['new', 'new'], 2]);
});

test.runIf(isRoot)('the owner and the group stay', async () => {
  const file = oldFile();
  chownSync(file, NOBODY, NOBODY - 1);
  await writeAtomically(file, NEW);
  expect([contents(file), statSync(file)]).toMatchObject([['new'], { uid: NOBODY, gid: NOBODY - 1 }]);
});

test.skipIf(isWindows).each([
  ['a folder that takes no new file', 0o555],
  ['a folder that does, though the file may be another’s', 0o777],
])('a writable file is saved in %s, and keeps its owner', async (_, folderMode) => {
  const file = oldFile();
  const { uid } = statSync(file);
  chmodSync(dirname(file), folderMode);
  onTestFinished(() => chmodSync(dirname(file), 0o700));
  // Nothing is refused to root.
  if (isRoot) process.seteuid(NOBODY);
  await writeAtomically(file, NEW).finally(() => isRoot && process.seteuid(0));
  expect([contents(file), statSync(file).uid]).toEqual([['new'], uid]);
});

test.skipIf(isWindows).each([false, true])('a private file’s bytes are never in a public one', async (isLinked) => {
  const file = oldFile({ mode: 0o600, isLinked });
  const modes = [];
  onOpen((_, path) => path !== file && modes.push(statSync(path).mode & 0o777));
  await writeAtomically(file, NEW);
  expect(modes).toEqual([0o600]);
});

test('a file is saved where the system cannot resolve its path, as on a RAM disk', async () => {
  const file = oldFile();
  realpath.mockRejectedValue(failure('EISDIR'));
  await writeAtomically(file, NEW);
  expect(contents(file)).toEqual(['new']);
});

test('a rename that is refused for a moment is tried again', async () => {
  const file = oldFile();
  rename.mockRejectedValueOnce(failure('EPERM')).mockRejectedValueOnce(failure('EBUSY'));
  await writeAtomically(file, NEW);
  expect([contents(file), rename.mock.calls.length]).toEqual([['new'], 3]);
});

test('a file that can never be renamed over is written in place', async () => {
  const file = oldFile();
  rename.mockRejectedValue(failure('EBUSY'));
  await writeAtomically(file, NEW);
  expect(contents(file)).toEqual(['new']);
});

/** The first `count` writes to the file stop after one byte. */
function failWrites(file, count) {
  onOpen((handle, path) => {
    const write = handle.write.bind(handle);
    handle.write = async (...args) => {
      if (path !== file || count-- <= 0) return write(...args);
      await write('?', 0);
      throw failure('ENOSPC');
    };
  });
}

test('a write in place that fails puts the old bytes back', async () => {
  const file = oldFile({ isLinked: true });
  failWrites(file, 1);
  await expect(writeAtomically(file, NEW)).rejects.toMatchObject({ code: 'ENOSPC' });
  expect(contents(file)).toEqual([OLD, OLD]);
});

test('when that fails too, the error names a copy of them', async () => {
  const file = oldFile({ isLinked: true });
  failWrites(file, 2);
  const { message } = await writeAtomically(file, NEW).catch((error) => error);
  expect(readFileSync(/^the disk is full.* are in (.*)$/.exec(message)[1], 'utf8')).toBe(OLD);
});
