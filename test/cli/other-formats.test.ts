import { copyFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { SAMPLES } from '../support/arbor';
import { arboricx, CLI } from '../support/cli';
import { escx, PUBLISHER, sectionsWith } from '../support/escx';
import { corpus, corpusPath, fixture, fixturePath, scratchFolder } from '../support/files';
import { spawnSync } from 'node:child_process';

const verified = (...args) => JSON.parse(arboricx(['verify', '--json', ...args]).stdout);
const PACKAGE = fixturePath('escx/synthetic-compressed.escx');
const NODES = [...SAMPLES.keys()].map((name) => fixturePath(`arbor/${name}`));

test('Arbor nodes verify with their relatives', () => {
  expect(verified(...NODES)).toMatchObject(NODES.map(() => ({ format: 'arbor', valid: true, diagnostics: [] })));
});

test('.escx signatures are checked only with --key', () => {
  expect(arboricx(['verify', PACKAGE])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('signature not checked'),
  });
  const checked = arboricx(['verify', '--key', fixturePath('escx/synthetic-key.pub'), PACKAGE]);
  expect(checked).toMatchObject({ status: 0, stdout: expect.not.stringContaining('not checked') });
  expect(verified('--key', PACKAGE, PACKAGE)[0].diagnostics[0].code).toBe('bad-public-key');
});

test('with --key, a package of which a section was not checked does not pass', () => {
  const stored = fixture('escx/compression/with-dictionary.zst');
  const licence = { content: 'SPDX-License-Identifier: MIT\n'.repeat(4), compression: 1, stored };
  const input = escx(sectionsWith({ 6: licence }), { key: PUBLISHER, hashes: 'content' });
  const key = join(scratchFolder(), 'key');
  writeFileSync(key, PUBLISHER.publicKey);
  expect(arboricx(['verify', '-'], { input }).status).toBe(0);
  for (const format of ['text', 'json']) {
    expect(arboricx(['verify', '--key', key, '--format', format, '-'], { input })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('has a section that could not be checked'),
    });
  }
});

test('content decides the format before the name does', () => {
  const folder = scratchFolder();
  const paths = [fixturePath('spudpack/v1-plain.spp'), NODES[0], PACKAGE].map((path, i) => {
    copyFileSync(path, join(folder, `${i}.arboricx`));
    return join(folder, `${i}.arboricx`);
  });
  expect(verified(...paths).map(({ format }) => format)).toEqual(['spudpack', 'arbor', 'escx']);
});

test('a bundle verifies without the files of the other formats', () => {
  const folder = scratchFolder();
  cpSync(dirname(CLI), folder, { recursive: true });
  for (const name of ['spudpack', 'arbor', 'arbor-openpgp', 'escx']) rmSync(join(folder, `formats-${name}.js`));
  expect(spawnSync(process.execPath, [join(folder, 'arboricx.js'), 'verify', corpusPath('valid/id')]).status).toBe(0);
});

test.each(['a.spp', 'a.escx', 'SHA512_B32__abc'])('%s is told when it is really something else', (name) => {
  const path = join(scratchFolder(), name);
  for (const [bytes, mentions] of [
    [corpus('invalid/git-lfs-pointer'), 'git lfs pull'],
    [corpus('invalid/gzipped'), 'gunzip'],
    [readFileSync(PACKAGE).toString('base64'), 'base64 -d'],
  ]) {
    writeFileSync(path, bytes);
    expect(verified(path)[0].diagnostics[0].message).toContain(mentions);
  }
});

test.each([
  ['eval'],
  ['diff', PACKAGE],
  ['pack', '-o', 'unwritten'],
  ['repair', '--dry-run'],
  ['inspect', '--content'],
])('%s says that it needs a bundle', (command, ...rest) =>
  expect(arboricx([command, PACKAGE, ...rest]).stderr).toContain('format is "eStream package"'),
);

test('a key file that holds no key is wrong usage', () => {
  expect(arboricx(['verify', '--key', PACKAGE, PACKAGE]).status).toBe(2);
});
