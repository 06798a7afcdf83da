import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arboricx } from '../support/cli';
import { fixturePath, scratchFolder } from '../support/files';

const LISTS = fixturePath('released-sources/lists.arboricx');
const NAMED = 'tricu source, which tricu compiles';

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return { cwd };
}

test.each([
  ['verify a.tri', 1],
  ['verify --json b.tri', 1],
  ['inspect a.tri', 1],
  ['eval a.tri', 1],
  ['pack a.tri -o out', 1],
  ['pack b.tri -o out', 1],
  ['pack c.tri -o out', 1],
  ['diff a.tri a.tri', 2],
  ['repair a.tri -o out', 1],
  ['extract a.tri -o out', 1],
])('%s names the file as tricu source', (line, status) => {
  const place = folderWith({ 'a.tri': 'id = (a : a)\n', 'b.tri': '!import "base.tri" !Local\n', 'c.tri': 'a = k t' });
  const outcome = arboricx(line.split(' '), place);
  expect(outcome.stdout + outcome.stderr).toContain(NAMED);
  expect([outcome.status, existsSync(join(place.cwd, 'out'))]).toEqual([status, false]);
});

test('a .tri file that the first release packed still packs, with a warning', () => {
  const place = folderWith({ 'a.tri': 'k = t t -- what?\n' });
  expect(arboricx(['pack', 'a.tri', '-o', 'out'], place)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(NAMED),
  });
});

test('a list without commas keeps its meaning, and eval and pack warn of it', () => {
  const evaluated = arboricx(['eval', LISTS, '-e', 'length', '[(1) (2) (3)]']);
  expect(evaluated).toEqual({
    status: 0,
    stdout: '1\n',
    stderr: expect.stringMatching(/argument 1: warning: .*commas/),
  });
  const packed = arboricx(['pack', 'a.tree', '-o', 'out'], folderWith({ 'a.tree': 'a = 1\nb = [1 2 3]' }));
  expect(packed).toMatchObject({ status: 0, stderr: expect.stringMatching(/a\.tree:2:6: warning: .*commas/) });
});

test('arguments take the spellings of tricu', () => {
  const bundle = fixturePath('released-sources/corners.arboricx');
  expect(arboricx(['eval', bundle, '-e', 'λ', '(f x : [f x, 7,])', 'not?', 'false']).stdout).toBe('[true, 7]\n');
});

test.each([LISTS, fixturePath('released-sources/lists.tree')])(
  'a bare word suggests quotes and an export %#',
  (file) => {
    const { status, stderr } = arboricx(['eval', file, 'plan']);
    expect(status).toBe(2);
    expect(stderr).toContain('--string "plan"');
    expect(stderr).toContain('The nearest export is');
  },
);
