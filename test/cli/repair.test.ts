import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withByte } from '../support/bundles';
import { arboricx } from '../support/cli';
import { corpus, corpusPath, fixturePath, scratchFolder } from '../support/files';

const ID = corpus('valid/id');
const DAMAGED = withByte(ID, 0x2d0, 0x2d);
const CHANGE = 'The byte at 0x2d0 is 2d and should be 2c.';
const read = (path) => new Uint8Array(readFileSync(path));

function files(bytes = DAMAGED) {
  const folder = scratchFolder();
  const [input, output] = ['in', 'out'].map((name) => join(folder, `${name}.arboricx`));
  writeFileSync(input, bytes);
  return { folder, input, output };
}

test('shows the change, writes the original and leaves its input alone', () => {
  const { input, output } = files();
  const { status, stdout } = arboricx(['repair', input, '-o', output]);
  expect(status).toBe(0);
  expect(stdout).toContain('proven repair');
  expect(stdout).toContain(CHANGE);
  expect([read(input), read(output)]).toEqual([DAMAGED, ID]);
});

test('overwrites its input when -o names it', () => {
  const { folder, input } = files();
  expect(arboricx(['repair', input, '-o', input]).status).toBe(0);
  expect(read(input)).toEqual(ID);
  expect(readdirSync(folder)).toEqual(['in.arboricx']);
});

test('reads standard input', () => {
  const { output } = files();
  expect(arboricx(['repair', '-', '-o', output], { input: DAMAGED }).status).toBe(0);
  expect(read(output)).toEqual(ID);
});

test('a dry run writes nothing, even with -o', () => {
  const { input, output } = files();
  for (const args of [[], ['-o', output]]) {
    expect(arboricx(['repair', input, '--dry-run', ...args])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(CHANGE),
    });
  }
  expect(existsSync(output)).toBe(false);
});

test('copies a valid bundle unchanged', () => {
  const { input, output } = files(ID);
  expect(arboricx(['repair', input, '-o', output])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('is valid'),
  });
  expect(read(output)).toEqual(ID);
});

test('with no proof it writes nothing, and says what is intact', () => {
  const { output } = files();
  const { status, stderr } = arboricx(['repair', corpusPath('invalid/download-cut'), '-o', output]);
  expect(status).toBe(1);
  expect(stderr).toContain('Exports still intact: "not", "id". Nothing was written.');
  expect(existsSync(output)).toBe(false);
});

test('a rewrite is labelled as proving nothing', () => {
  const { input, output } = files(corpus('invalid/early-hash-domain'));
  const { status, stdout } = arboricx(['repair', input, '--rewrite', 'rehash-nodes', '-o', output]);
  expect(status).toBe(0);
  expect(stdout).toContain('Rehash All Nodes is a rewrite and proves nothing');
  expect(arboricx(['verify', output]).status).toBe(0);
});

test('refuses a file of another format', () => {
  const { status, stderr } = arboricx(['repair', fixturePath('spudpack/v1-plain.spp'), '--dry-run']);
  expect(status).toBe(1);
  expect(stderr).toContain('This needs a bundle');
});

test('wrong usage and files that cannot be read or written exit with 2', () => {
  const { folder, input, output } = files();
  const cases = [[input], [input, '--rewrite', 'repair', '-o', output], [output, '--dry-run'], [input, '-o', folder]];
  expect(cases.map((args) => arboricx(['repair', ...args]).status)).toEqual([2, 2, 2, 2]);
  expect(read(input)).toEqual(DAMAGED);
});

test('verify --pinpoint points at the byte', () => {
  const [{ diagnostics }] = JSON.parse(arboricx(['verify', '--json', '--pinpoint', files().input]).stdout);
  expect(diagnostics[0]).toMatchObject({ offset: 0x2d0, length: 1, message: expect.stringContaining(CHANGE) });
});
