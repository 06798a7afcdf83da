import schema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv';
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { arboricx, CLI } from '../support/cli';
import { SAMPLE, writeBundle } from '../support/faulty-writer';
import { corpus, corpusPath, scratchFolder } from '../support/files';
import { largeBundle } from '../support/large-bundles';

const MISTAKEN = writeBundle(SAMPLE, { little: ['integer'], separator: '' });

function folderOf(files) {
  const cwd = scratchFolder();
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
  return cwd;
}

test('the text leads with the causes and sums up the rest, which JSON lists', () => {
  const { status, stdout } = arboricx(['verify', '-'], { input: MISTAKEN });
  const [{ causes, diagnostics }] = JSON.parse(arboricx(['verify', '--json', '-'], { input: MISTAKEN }).stdout);
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  expect(status).toBe(1);
  expect(causes.map(Object.keys)).toEqual(Array(2).fill(['code', 'message', 'offset', 'length']));
  expect(diagnostics[0].code).toBe('unsupported-version');
  expect(stdout.split('\n').filter((line) => /^\S/.test(line))).toEqual([
    `-:0x8: cause[byte-order]: ${causes[0].message}`,
    `-:0x${causes[1].offset.toString(16)}: cause[node-hash-recipe]: ${causes[1].message}`,
    expect.stringMatching(`^${errors} errors follow from these causes: 1 × unsupported-version, `),
    expect.stringContaining(`-: invalid Arboricx bundle (${errors} errors`),
  ]);
});

test('the rewrite gives what a right writer would have written', () => {
  const cwd = folderOf({ a: MISTAKEN });
  expect(arboricx(['repair', 'a', '--rewrite', 'correct-mistakes', '-o', 'b'], { cwd }).status).toBe(0);
  expect(new Uint8Array(readFileSync(join(cwd, 'b')))).toEqual(writeBundle(SAMPLE));
});

test('two threads prove the recipe of a large file', () => {
  const cwd = folderOf({ a: largeBundle(200_000, { damage: 'no domain' }) });
  expect(JSON.parse(arboricx(['verify', '--json', 'a'], { cwd }).stdout)[0].causes).toMatchObject([
    { code: 'node-hash-recipe' },
  ]);
});

test('a valid bundle does not load the search', () => {
  const folder = scratchFolder();
  cpSync(dirname(CLI), folder, { recursive: true });
  rmSync(join(folder, 'formats-arboricx-causes.js'));
  expect(spawnSync(process.execPath, [join(folder, 'arboricx.js'), 'verify', corpusPath('valid/id')]).status).toBe(0);
});

test('--format github prints a workflow command for each problem, and escapes names', () => {
  const cwd = folderOf({
    '50%,a': corpus('invalid/no-roots'),
    b: MISTAKEN,
    c: corpus('valid/cbor'),
    d: corpus('valid/id'),
  });
  const { status, stdout } = arboricx(['verify', '--format', 'github', '50%,a', 'b', 'c', 'd'], { cwd });
  expect(status).toBe(1);
  expect(stdout.trimEnd().split('\n')).toEqual([
    '::error file=50%25%2Ca,title=no-roots::50%25,a:0x17e: The manifest has no roots; expected at least one.',
    expect.stringMatching(/^::error file=b,title=byte-order::b:0x8: The writer/),
    expect.stringMatching(/^::error file=b,title=node-hash-recipe::/),
    expect.stringMatching(/^::notice file=b,title=consequences::b: \d+ errors follow/),
    expect.stringMatching(/^::notice file=c,title=legacy-manifest::/),
  ]);
});

test('--format sarif fits the schema of SARIF 2.1, with byte regions and fixes', () => {
  const hostile = writeBundle({ ...SAMPLE, exports: Array(2).fill(['[a](b){0}', 9]) });
  const cwd = folderOf({ 'é #': corpus('invalid/major-version'), b: MISTAKEN, c: hostile });
  const { status, stdout } = arboricx(['verify', '--format', 'sarif', 'é #', 'b', join(cwd, 'c'), 'absent'], { cwd });
  expect(status).toBe(2);
  const log = JSON.parse(stdout);
  // The schema is of draft 4, but uses nothing that later drafts have changed except the name of `id`.
  const isUri = (text) => /^([\w.~!$&'()*+,;=:@/-]|%[0-9A-F]{2})+$/.test(text);
  const ajv = new Ajv({
    strict: false,
    unicodeRegExp: false,
    formats: { uri: isUri, 'uri-reference': isUri, 'date-time': true },
  });
  const validate = ajv.compile(
    Object.fromEntries(Object.entries(schema).filter(([key]) => !['$schema', 'id'].includes(key))),
  );
  validate(log);
  expect(validate.errors).toBeNull();
  expect(
    validate({ ...log, runs: [{ ...log.runs[0], results: [{ ...log.runs[0].results[0], level: 'info' }] }] }),
  ).toBe(false);

  const [{ results, tool }] = log.runs;
  const region = { byteOffset: 8, byteLength: 2 };
  expect(results.slice(0, 2)).toMatchObject([
    {
      ruleId: 'unsupported-version',
      locations: [{ physicalLocation: { artifactLocation: { uri: '%C3%A9%20%23' }, region } }],
      fixes: [
        { artifactChanges: [{ replacements: [{ deletedRegion: region, insertedContent: { binary: 'AAE=' } }] }] },
      ],
    },
    { ruleId: 'byte-order', level: 'error', properties: { tags: ['cause'] } },
  ]);
  expect(results.at(-2).message.text).toContain('\\[a\\](b){{0}}');
  expect(results.at(-1).ruleId).toBe('unreadable');
  for (const { ruleId, ruleIndex } of results) expect(tool.driver.rules[ruleIndex].id).toBe(ruleId);
});

test.each([
  [['--format', 'xml'], 'takes one of text, json, github, sarif'],
  [['--json', '--format', 'sarif'], 'different output'],
])('%j is wrong usage', (options, problem) => {
  expect(arboricx(['verify', ...options, corpusPath('valid/id')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(problem),
  });
});
