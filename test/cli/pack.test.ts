import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arboricx } from '../support/cli';
import { corpus, corpusPath, scratchFolder } from '../support/files';

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return { cwd, run: (...args) => arboricx(args, { cwd }) };
}

test('packs standard input', () => {
  const { cwd } = folderWith({});
  const result = arboricx(['pack', '-', '-o', 'id.arboricx'], { cwd, input: '21100\n' });
  expect(result).toEqual({ status: 0, stdout: 'id.arboricx: 1 export, 811 bytes\n', stderr: '' });
  expect(readFileSync(join(cwd, 'id.arboricx')).equals(corpus('valid/id'))).toBe(true);
});

test('selects exports and sets all five metadata fields, over its own input', () => {
  const { run } = folderWith({ 'a.arboricx': corpus('valid/cbor') });
  const flags = ['package', 'version', 'description', 'license', 'created-by'].flatMap((flag) => [
    `--${flag}`,
    `my ${flag}`,
  ]);
  expect(run('pack', 'a.arboricx', '-o', 'a.arboricx', '--export', 'answer', ...flags).status).toBe(0);
  expect(run('eval', 'a.arboricx').stdout).toBe('42\n');
  const { metadata } = JSON.parse(run('diff', '--json', corpusPath('valid/cbor'), 'a.arboricx').stdout);
  expect(Object.fromEntries(metadata.map(({ field, after }) => [field, after]))).toEqual({
    package: '"my package"',
    version: '"my version"',
    description: '"my description"',
    license: '"my license"',
    createdBy: '"my created-by"',
    'default export': 'answer',
  });
});

test.each([
  [['typo.tree', '-o', 'out'], 1, 'typo.tree:2:5: Unknown name c.'],
  [['loop.tree', '-o', 'out', '--max-steps', '100'], 3, 'loop.tree:2:1: omega reached the limit of 100 steps'],
  [['absent.tree', '-o', 'out'], 2, 'cannot read absent.tree'],
  [['loop.tree', '-e', 'w', '-o', 'absent/out'], 2, 'cannot write absent/out'],
  [['loop.tree', '-e', 'w', '-o', 'typo.tree'], 2, 'named like a source'],
  [['loop.tree'], 2, '-o needs a file'],
])('%j exits with %i and writes nothing', (args, status, message) => {
  const files = { 'loop.tree': 'w = \\x. x x\nomega = w w', out: 'before', 'typo.tree': 'a = 1\nb = c' };
  const { cwd, run } = folderWith(files);
  expect(run('pack', ...args)).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
  expect(Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), 'utf8')]))).toEqual(
    files,
  );
});
