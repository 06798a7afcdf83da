import { expect, test } from 'vitest';
import { arboricx } from '../support/cli';
import { corpusPath, scratchFolder } from '../support/files';

function diffSources(a, b, ...flags) {
  const cwd = scratchFolder();
  arboricx(['pack', '-', '-o', 'a'], { cwd, input: a });
  arboricx(['pack', '-', '-o', 'b', '--version', '2'], { cwd, input: b });
  return arboricx(['diff', ...flags, 'a', 'b'], { cwd });
}

test('another layout is the same', () => {
  const result = arboricx(['diff', corpusPath('valid/cbor'), corpusPath('valid/nodes-first')]);
  expect(result).toEqual({ status: 0, stdout: 'The same: 3 exports, 14 nodes.\n', stderr: '' });
});

test('reports each kind of change', () => {
  const { status, stdout } = diffSources('answer = 42\nold = 1\ngone = 3', 'answer = 43\nnew = 1\nfresh = 2');
  expect(status).toBe(1);
  expect(stdout.replace(/#[0-9a-f]{8}/g, '#').split('\n')).toEqual([
    'added    fresh  #',
    'removed  gone  #',
    'renamed  old → new',
    'changed  answer  # → #',
    '  42 → 43',
    '    at left: △ → △ △',
    'metadata version: none → "2"',
    '',
    'Exports: 1 added, 1 removed, 1 renamed, 1 changed, 0 the same.',
    'Nodes: 7 shared, 1 added, 2 removed.',
    '',
  ]);
});

test('--json gives names as they are, in text that is safe for a terminal', () => {
  const { stdout } = diffSources('a = 1', 'a = 1\n`\\u009b\\u202e` = 2', '--json');
  expect(stdout).toMatch(/^[\n -~]*$/);
  expect(JSON.parse(stdout)).toMatchObject({ same: false, exports: { added: [{ name: '\u009b\u202e' }] } });
});

test('an invalid bundle is neither the same nor different', () => {
  const result = arboricx(['diff', corpusPath('valid/id'), corpusPath('invalid/bit-flip-in-node')]);
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining('node-hash-mismatch') });
});
