import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { describe, expect, test } from 'vitest';
import { arboricx } from '../support/cli';
import { corpusPath, scratchFolder } from '../support/files';

const ID = corpusPath('valid/id');
const PRELUDE = corpusPath('valid/prelude');

/** Each name gets its text, or else a copy of a valid bundle. */
function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    if (text) writeFileSync(join(cwd, name), text);
    else copyFileSync(ID, join(cwd, name));
  }
  return {
    cwd,
    run: (...args) => arboricx(args, { cwd }),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
  };
}

describe('--string', () => {
  test.each(['2024', 'say "hi" \\n', '--raw', '*', '△ 😀', ''])('gives %j as it is', (text) => {
    expect(arboricx(['eval', ID, '--string', text, '--raw'])).toEqual({ status: 0, stdout: `${text}\n`, stderr: '' });
  });

  test('keeps its place among the other arguments', () => {
    const { run } = folderWith({ 'four.tree': 'four = \\a b c d. [a, b, c, d]', 'c.txt': 'cc' });
    const { stdout } = run('eval', '--string=aa', 'four.tree', '"bb"', '--text', 'c.txt', '--string', 'dd');
    expect(stdout).toBe('["aa", "bb", "cc", "dd"]\n');
  });
});

describe('-o', () => {
  test.each([
    [['source', PRELUDE, '-e', 'not']],
    [['eval', ID, '-f', 'term']],
    [['eval', ID, '--string', 'abc', '-f', 'bytes']],
    [['eval', PRELUDE, '--trace', '--max-steps', '3', '-e', 'selfApply', 'selfApply']],
  ])('writes what %j prints', (args) => {
    const { run, read } = folderWith({ out: 'old' });
    const printed = run(...args);
    expect(run(...args, '-o', 'out')).toEqual({ ...printed, stdout: '' });
    expect([read('out'), printed.stdout.length > 2]).toEqual([printed.stdout, true]);
  });

  test('harms neither an input nor, on failure, the old file', () => {
    const files = { 'a.tree': 'a = b', 'lib/b.tree': 'b = "text"', out: 'old' };
    const { run, read } = folderWith(files);
    const outcomes = [
      run('source', 'a.tree', '--with', 'lib', '-o', './a.tree'),
      run('source', 'a.tree', '--with', 'lib', '-o', 'lib/b.tree'),
      run('eval', 'a.tree', '--with', 'lib', '-o', 'lib/b.tree'),
      run('eval', 'a.tree', '--with', 'lib', '-f', 'nat', '-o', 'out'),
    ];
    expect(outcomes.map(({ status }) => status)).toEqual([2, 2, 2, 1]);
    expect(Object.keys(files).map(read)).toEqual(Object.values(files));
  });
});

describe('wildcards', () => {
  const BUNDLES = { 'a.arboricx': '', 'ab.arboricx': '', '.a.arboricx': '', 'x/c.arboricx': '', 'x/y/d.arboricx': '' };

  test.each([
    ['*.arboricx', ['a.arboricx', 'ab.arboricx']],
    ['?.arb*x', ['a.arboricx']],
    ['.*', ['.a.arboricx']],
    ['*/c.arboricx', ['x/c.arboricx']],
    ['x/**/*.arboricx', ['x/c.arboricx', 'x/y/d.arboricx']],
    ['*.none', ['*.none']],
  ])('%s is %j', (pattern, files) => {
    const results = JSON.parse(folderWith(BUNDLES).run('verify', '--json', pattern).stdout);
    expect(results.map(({ file }) => file.replaceAll(sep, '/'))).toEqual(files);
  });

  test('are expanded in inputs and modules, and in no expression', () => {
    const { cwd, run } = folderWith({ 'main.tree': 'main = \\x. [b, x]', 'b.tree': 'b = 300\nok? = 400', oky: 'text' });
    expect(run('eval', 'm*.tree', '--with', join(cwd, '*.tree'), 'ok?').stdout).toBe('[300, 400]\n');
    expect(run('pack', '*.tree', '-o', 'all.arboricx').stdout).toContain('3 exports');
    expect(run('eval', '*.tree')).toMatchObject({ status: 2, stderr: expect.stringContaining('matches 2 files') });
  });
});

test('what macOS and Emacs leave in a folder is passed over', () => {
  const files = { 'a.tree': 'a = b', 'b.tree': 'b = 7', 'c.arboricx': '' };
  const { cwd, run } = folderWith({ ...files, '._b.tree': '\0\x05\x16\x07', '._c.arboricx': '\0\x05\x16\x07' });
  // Where it cannot make a link, Emacs writes a file.
  const lock = process.platform === 'win32' ? (owner, path) => writeFileSync(path, owner) : symlinkSync;
  for (const name of Object.keys(files)) lock('user@host.1234', join(cwd, `.#${name}`));
  expect(readdirSync(cwd)).toHaveLength(8);
  expect(run('eval', 'a.tree', '--with', '.')).toEqual({ status: 0, stdout: '7\n', stderr: '' });
  expect(JSON.parse(run('verify', '--json', '.').stdout)).toMatchObject([{ file: 'c.arboricx', valid: true }]);
});
