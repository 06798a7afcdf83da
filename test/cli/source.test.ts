import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arboricx } from '../support/cli';
import { corpusPath, ROOT, scratchFolder } from '../support/files';

const PRELUDE = corpusPath('valid/prelude');

function written(args) {
  const { status, stdout } = arboricx(['source', ...args]);
  expect(status).toBe(0);
  const path = join(scratchFolder(), 'read.tree');
  writeFileSync(path, stdout);
  return path;
}

test('the source of a bundle runs as the bundle does, with the same default', () => {
  expect(arboricx(['eval', written([join(ROOT, 'examples/arithmetic.arboricx')]), '20']).stdout).toBe(
    '2432902008176640000\n',
  );
});

test('with --exact it packs to the same exports', () => {
  const { exports } = JSON.parse(arboricx(['diff', '--json', PRELUDE, written(['--exact', PRELUDE])]).stdout);
  expect(exports).toMatchObject({ added: [], removed: [], changed: [], unchanged: 29 });
});

test('--export chooses, and --width lays out', () => {
  const { stdout } = arboricx(['source', PRELUDE, '-e', 'primes', '-e', 'sum', '--width', '30']);
  const lines = stdout.split('\n').slice(2);
  expect(lines.flatMap((line) => /^\w+/.exec(line) ?? [])).toEqual(['primes', '_foldr', '_if', '_succ', '_add', 'sum']);
  expect(lines.filter((line) => line.replace(/ *--.*/, '').length > 32)).toEqual([]);
});

test('it reads another compiler’s output from standard input', () => {
  const input = 'k △ △\n_a △ k\n_b △ _a\nid _b △\nid\n';
  expect(arboricx(['source', '-'], { input }).stdout).toMatch(/\nid = \\x\. x {2}-- exact\n$/);
});

test.each([
  [[PRELUDE, '--export', 'revrse'], 2, 'there is no export revrse. Did you mean reverse?'],
  [[PRELUDE, '--width', '3'], 2, '--width takes a whole number from 20'],
  [[corpusPath('invalid/child-absent')], 1, 'not a valid bundle'],
])('fault %#', (args, status, message) => {
  expect(arboricx(['source', ...args])).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
});

function sourcesIn(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (name = '') => join(folder, name);
}

test('--with names the trees that a library exports', () => {
  const twice = '\\f x. [f (f x), x]';
  const path = sourcesIn({ 'lib.tree': `Fn.twice = ${twice}`, 'main.tree': `main = [${twice}, "a"]` });
  const { stdout } = arboricx(['source', path('main.tree'), '--with', path()]);
  expect(stdout).toMatch(/-- Fn\.twice, from\s[^]*lib\.tree\n_Fn\.twice = [^]*main = \[_Fn\.twice, "a"\]/);
});

test('diff --source prints the changed definitions, and inspect --strings the strings', () => {
  const source = (word) => `greet = \\x. [x "${word}", x]\nuse = \\x. [greet x, 5]`;
  const path = sourcesIn({ 'a.tree': source('hello'), 'b.tree': source('goodbye') });
  const { status, stdout } = arboricx(['diff', '--source', path('a.tree'), path('b.tree')]);
  expect([status, ...stdout.split('\n').slice(2)]).toEqual([
    1,
    expect.stringMatching(/^@@ -\d+,1 \+\d+,1 @@ greet$/),
    '-greet = \\f. [f "hello", f]',
    '+greet = \\f. [f "goodbye", f]',
    '',
  ]);
  expect(arboricx(['diff', '--source', path('a.tree'), path('a.tree')])).toMatchObject({ status: 0, stdout: '' });
  const strings = (...flags) =>
    arboricx(['inspect', '--strings', ...flags, join(ROOT, 'examples/hello.arboricx')]).stdout;
  expect(strings()).toBe('"hi"  greeting\n');
  expect(JSON.parse(strings('--json')).strings).toEqual([{ text: 'hi', usedBy: ['greeting'] }]);
});
