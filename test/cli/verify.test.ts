import { copyFileSync, mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { MAX_FILE_BYTES } from '../../shared/bytes/limits';
import { withByte } from '../support/bundles';
import { arboricx, CLI } from '../support/cli';
import { corpus, corpusPath, fixturePath, scratchFolder } from '../support/files';
import { largeBundle } from '../support/large-bundles';
import { hasProgram } from '../support/windows';
import { spawnSync } from 'node:child_process';

const json = (args, options) => {
  const { status, stdout } = arboricx([args[0], '--json', ...args.slice(1)], options);
  return { status, value: JSON.parse(stdout) };
};

test('a fault prints like a compiler error, with its bytes and without colour', () => {
  const { status, stdout } = arboricx(['verify', 'major-version.arboricx'], { cwd: fixturePath('corpus/invalid') });
  expect(status).toBe(1);
  expect(stdout.split('\n')).toEqual([
    'major-version.arboricx:0x8: error[unsupported-version]: The major version is 2; expected 1. The rest is read as version 1.',
    '  00000000 | 41 52 42 4f 52 49 43 58 00 02 00 00 00 00 00 02  ARBORICX········',
    '           |                         ^^ ^^',
    'major-version.arboricx: invalid Arboricx bundle (1 error)',
    '',
  ]);
});

test('JSON has a result for each file in argument order, from files, folders and standard input', () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'inner'));
  copyFileSync(corpusPath('valid/cbor'), join(folder, 'inner', 'é #.arboricx'));
  writeFileSync(join(folder, 'notes.txt'), 'skipped');
  const { status, value } = json(['verify', corpusPath('invalid/no-roots'), '-', folder], {
    input: corpus('valid/id'),
  });
  expect(status).toBe(1);
  expect(value).toEqual([
    {
      file: corpusPath('invalid/no-roots'),
      format: 'arboricx',
      dialect: '1.0',
      valid: false,
      causes: [],
      diagnostics: [{ code: 'no-roots', severity: 'error', offset: 382, length: 4, message: expect.any(String) }],
    },
    { file: '-', format: 'arboricx', dialect: '1.0', valid: true, causes: [], diagnostics: [] },
    {
      file: join(folder, 'inner', 'é #.arboricx'),
      format: 'arboricx',
      dialect: '1.0-cbor',
      valid: true,
      causes: [],
      diagnostics: [expect.objectContaining({ code: 'legacy-manifest' })],
    },
  ]);
});

test('an unreadable file, or one past the size limit, exits with 2, and the others are still verified', () => {
  const huge = join(scratchFolder(), 'huge.arboricx');
  writeFileSync(huge, '');
  truncateSync(huge, MAX_FILE_BYTES + 1);
  const { status, stdout, stderr } = arboricx(['verify', 'absent', huge, corpusPath('valid/id')]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/absent: there is no such file[^]*the limit is 2 GiB/);
  expect(stdout).toContain('valid Arboricx bundle');
});

test('two threads find every wrong hash in a large bundle', () => {
  const path = join(scratchFolder(), 'large.arboricx');
  const bytes = largeBundle(150_000);
  writeFileSync(path, bytes);
  expect(json(['verify', path])).toMatchObject({ status: 0, value: [{ diagnostics: [] }] });
  writeFileSync(path, withByte(bytes, bytes.length - 1, bytes.at(-1) ^ 1));
  expect(json(['verify', path]).value[0].diagnostics[0]).toMatchObject({
    code: 'node-hash-mismatch',
    offset: bytes.length - 101,
  });
  writeFileSync(path, largeBundle(150_000, { damage: 'random' }));
  expect(json(['verify', path]).value[0].diagnostics.at(-1).message).toContain('149,900 more');
});

test('inspect prints the listing or the fields, and exits by validity', () => {
  const { status, stdout } = arboricx(['inspect', corpusPath('invalid/closure-partial')]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^0000017d {4}closure = partial$[^]*error\[closure-not-complete\]/m);
  const { value } = json(['inspect', corpusPath('valid/id')]);
  expect(value.fields.map(({ name, offset, length }) => [name, offset, length])).toEqual([
    ['header', 0, 32],
    ['directory', 32, 120],
    ['manifest', 152, 375],
    ['nodes', 527, 284],
  ]);
  expect(value.fields[0].children[1]).toEqual({ name: 'major', kind: 'number', offset: 8, length: 2, value: '1' });
});

test('inspect cuts a long list unless told not to', () => {
  const input = largeBundle(6000);
  expect(arboricx(['inspect', '-'], { input }).stdout).toContain('the listing is cut here');
  expect(arboricx(['inspect', '--all', '-'], { input }).stdout.match(/ fork /g)).toHaveLength(5999);
  expect(json(['inspect', '-'], { input }).value.fields[3].omittedChildren).toBe(1001);
});

test('control characters in a file or its name never reach the terminal', () => {
  const name = Buffer.from(corpus('valid/id')).indexOf('root', 0x1b0);
  const { stdout, stderr } = arboricx(['inspect', '-'], { input: withByte(corpus('valid/id'), name, 0x1b) });
  expect(stdout).toContain('\\u001boot');
  expect(stdout + stderr + arboricx(['verify', '\x1b[2J']).stderr).not.toContain('\x1b');
});

test.runIf(hasProgram('git'))('git diff shows a change to a bundle through the two documented lines', () => {
  const cwd = scratchFolder();
  const git = (...args) => spawnSync('git', args, { cwd, encoding: 'utf8' }).stdout;
  const docs = readFileSync(fixturePath('../../docs/pack-and-compare.md'), 'utf8');
  git('init');
  writeFileSync(join(cwd, '.gitattributes'), /\*\.arboricx [^'\n]*diff=arboricx/.exec(docs)[0]);
  git(
    'config',
    'diff.arboricx.textconv',
    /textconv ['"]arboricx( .*)['"]/.exec(docs)[1].replace(/^/, `"${process.execPath}" "${CLI}"`),
  );
  copyFileSync(corpusPath('valid/id'), join(cwd, 'a.arboricx'));
  git('add', '.');
  copyFileSync(corpusPath('valid/nodes-first'), join(cwd, 'a.arboricx'));
  expect(git('diff')).toMatch(/^\+answer = 42$/m);
});

test('help and the version go to standard output', () => {
  expect(arboricx(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  const commands = [...arboricx(['--help']).stdout.matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name);
  expect(commands).toEqual(
    expect.arrayContaining(['diff', 'eval', 'extract', 'inspect', 'lsp', 'pack', 'repair', 'source', 'verify']),
  );
  for (const name of commands)
    expect(arboricx([name, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Usage: arboricx ${name}`),
    });
});

test.each([[[]], [['frob']], [['verify']], [['verify', '--frob', 'a']], [['inspect', 'a', 'b']]])(
  '%j is wrong usage',
  (args) => {
    expect(arboricx(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('Usage:') });
  },
);
