import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { arboricx } from '../support/cli';
import { corpus, corpusPath, fixturePath } from '../support/files';

const prelude = corpusPath('valid/prelude');
const run = (...args) => arboricx(['eval', prelude, ...args]);

describe('the corpus', () => {
  const folder = mkdtempSync(join(tmpdir(), 'arboricx-'));
  const packed = join(folder, 'prelude.arboricx');
  beforeAll(() => expect(arboricx(['pack', fixturePath('corpus/prelude.tree'), '-o', packed]).status).toBe(0));
  afterAll(() => rmSync(folder, { recursive: true }));

  const cases = JSON.parse(readFileSync(fixturePath('corpus/evaluate.json'), 'utf8'));
  test.each(cases)('$export $args, as given and as packed here', ({ export: name, args, ternary }) => {
    for (const file of [prelude, packed]) {
      const result = arboricx(['eval', file, '--export', name, '--format', 'ternary', ...args]);
      expect(result).toEqual({ status: 0, stdout: `${ternary}\n`, stderr: '' });
    }
  });
});

test.each([
  [['42'], '42'],
  [['19', '--export=add', '23', '--format', 'nat'], '42'],
  [['-e', 'not', '-f', 'bool', 'true'], 'false'],
  [['-e', 'greet', '"Zoë"'], '"Hello, Zoë!"'],
  [['--raw', '"a\\tb\\n\\u001b[2J\\n"'], 'a\tb\n\\u001b[2J'],
  [['-e', 'primes', '--max-steps', '1,000', '--max-memory', '64', '--timeout', '60.5'], '[2, 3, 5, 7, 11, 13]'],
  [['#25545c04', '-f', 'term'], '△ (△ (△ △)) △'],
])('%j prints %j', (args, output) => {
  expect(run(...args)).toEqual({ status: 0, stdout: `${output}\n`, stderr: '' });
});

test.each([
  [['-f', 'nat', '"hi"'], 1, 'not a number'],
  [['-e', 'selfApply', 'selfApply', '--max-steps', '1e4'], 3, 'limit of 10,000 steps. --max-steps'],
  [['-e', 'selfApply', 'selfApply', '--max-steps', '1e15', '--timeout', '0.2'], 3, 'time limit of 0.2 s'],
  [['-e', 'from', '0', '--max-memory', '16'], 3, 'memory limit of 16 MiB'],
  [['-e', 'gret'], 2, 'Did you mean greet?'],
  [['-e', 'nothing'], 2, 'There are: id, const'],
  [['1', 'add (1'], 2, 'argument 2: This ( is never closed.\n  add (1\n      ^\n'],
  [['Zoë'], 2, '--string "Zoë"'],
  [['-f', 'hex'], 2, 'one of auto, nat'],
  [['--raw', '-f', 'nat'], 2, '--raw goes only with'],
  [['--max-steps', '1.5'], 2, 'a whole number'],
  [['--max-memory', '4001'], 2, 'from 1 to 4000'],
  [['--trace', '-f', 'nat'], 2, '--format does not go with --trace'],
  [['--timeout', 'soon'], 2, 'a number of seconds'],
])('%j exits with %i', (args, status, message) => {
  expect(run(...args)).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
});

test('reads standard input, and keeps figures off standard output', () => {
  const result = arboricx(['eval', '-', '--stats', '7'], { input: corpus('valid/id') });
  expect(result).toEqual({ status: 0, stdout: '7\n', stderr: expect.stringMatching(/^2 steps in /) });
});

test('an invalid bundle is not evaluated', () => {
  const result = arboricx(['eval', corpusPath('invalid/bit-flip-in-node')]);
  expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining('node-hash-mismatch') });
});

test('a huge result is shared, and refused as a tree', () => {
  const huge = corpusPath('valid/tree-of-2-pow-200');
  expect(arboricx(['eval', huge]).stdout).toMatch(/^1 △ △\n/);
  expect(arboricx(['eval', huge, '-f', 'ternary'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('10^60'),
  });
});

describe('--trace', () => {
  test('marks each redex and names its rule', () => {
    expect(run('--trace', '7').stdout.split('\n')).toEqual([
      '     0  «id 7»',
      '          distribute: △ (△ x) y z = x z (y z)',
      '     1  «△ △ 7 (△ 7)»',
      '          discard: △ △ y z = y',
      '     2  7',
      '',
    ]);
  });

  test('names the standard functions that it uses', () => {
    expect(run('--trace', 'Std.mul 2 1').stdout).toMatch(/^ +0 {2}«id \(Std\.mul 2 1\)»[^]*Std\.add/);
  });

  test('stops at --max-steps', () => {
    const { status, stdout } = run('--trace', '--max-steps', '3', '-e', 'selfApply', 'selfApply');
    expect([status, stdout.match(/«/g).length]).toEqual([3, 4]);
  });
});
