import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arboricx } from '../support/cli';
import { corpusPath, fixturePath, scratchFolder } from '../support/files';
import { spudpack } from '../support/spudpack';

const sample = (name) => fixturePath(`spudpack/${name}.spp`);

test('writes the source and the assets', () => {
  const folder = join(scratchFolder(), 'out');
  const result = arboricx(['extract', sample('v3-assets-emptydir'), '-o', folder]);
  expect(result).toEqual({ status: 0, stdout: `Extracted 6 items to ${folder}\n`, stderr: '' });
  expect(readFileSync(join(folder, 'template.spud'), 'utf8')).toBe('mkdir "site" from "skel" verbatim\n');
  expect(readFileSync(join(folder, 'skel/docs/notes.md'), 'utf8')).toContain('Café planting plan.');
  expect(readdirSync(join(folder, 'skel/empty'))).toEqual([]);
});

test('a dependency comes out as a pack that extracts in turn', () => {
  const cwd = scratchFolder();
  arboricx(['extract', sample('v4-nested-deps'), '-o', 'trunk'], { cwd });
  arboricx(['extract', 'trunk/dependencies/branch.spp', '-o', 'branch'], { cwd });
  arboricx(['extract', 'branch/dependencies/leaf.spp', '-o', 'leaf'], { cwd });
  expect(readFileSync(join(cwd, 'leaf/leaf.txt'), 'utf8')).toBe('Leaf asset.\n');
});

test('replaces a file only with --force', () => {
  const folder = scratchFolder();
  const source = join(folder, 'template.spud');
  writeFileSync(source, 'mine');
  const refused = arboricx(['extract', sample('v1-plain'), '-o', folder]);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/--force.*"template.spud"/s) });
  expect(readFileSync(source, 'utf8')).toBe('mine');
  expect(arboricx(['extract', sample('v1-plain'), '-o', folder, '--force']).status).toBe(0);
  expect(readFileSync(source, 'utf8')).not.toBe('mine');
});

test.each([
  ['an invalid pack', sample('damaged-crc'), 'crc-mismatch at 0x209'],
  ['a path out of the folder', sample('damaged-path'), 'bad-path'],
  ['a valid pack with a backslash', '-', 'holds a backslash'],
  ['a bundle', corpusPath('valid/id'), 'is not a Spudpack'],
])('%s is not extracted', (_, path, reason) => {
  const cwd = scratchFolder();
  const input = spudpack({ assets: [{ path: '..\\outside' }] });
  const result = arboricx(['extract', path, '-o', 'out'], { cwd, input });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
  expect(readdirSync(cwd)).toEqual([]);
});

test('needs a folder that can be written', () => {
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, '');
  expect(arboricx(['extract', sample('v1-plain')])).toMatchObject({ status: 2, stderr: expect.stringContaining('-o') });
  const blocked = arboricx(['extract', sample('v1-plain'), '-o', file]);
  expect(blocked).toMatchObject({ status: 2, stderr: expect.stringContaining('cannot write to') });
});
