import { chmodSync, readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MAX_INPUT_BYTES } from '../../shared/calculus/values/input';
import { MAX_PREVIEWED_TEXT_BYTES } from '../../shared/inspection/preview';
import { MAX_LISTED_FILES } from '../../shared/inspection/result-files';
import { locationOf, uriOfLocation } from '../../shared/protocol/file-arguments';
import { draftUri } from '../../shared/protocol/sources';
import { uriOf } from '../support/lsp';
import { serve } from './setup';

const file = (name, type, content) => `△ (△ "${name}" "${type}") (${content})`;

async function prelude() {
  const served = await serve();
  const uri = served.put('valid/prelude');
  await served.client.open(uri);
  const ask = (name, params) => served.client.ask(name, { uri, ...params });
  return { ...served, ask, evaluate: (expression) => ask('evaluate', { expression }) };
}

test('a file is an argument, is read anew each time, and is not read to check the line', async () => {
  const { ask, evaluate, put } = await prelude();
  const ways = await ask('fileArgument', { file: put(Buffer.from('é'), 'a`b.txt') });
  expect(ways).toEqual([
    { reading: 'text', expression: '`text:a\\`b.txt`' },
    { reading: 'bytes', expression: '`bytes:a\\`b.txt`' },
  ]);
  const list = async () =>
    (await evaluate(`[${ways.map(({ expression }) => expression).join()}]`)).readings.find(
      ({ label }) => label === 'list',
    ).text;
  expect(await list()).toMatch(/^\[("é"|\[233\]), ("Ã©"|\[195, 169\])\]$/);
  put(Buffer.from('new'), 'a`b.txt');
  expect(await list()).toBe('["new", "new"]');
  expect((await ask('trace', { expression: `id ${ways[0].expression}`, from: 9, count: 1 })).steps[0].text).toBe(
    '"new"',
  );
  expect((await ask('checkExpression', { expression: 'id `text:none`', cursor: 0 })).error).toBeUndefined();
});

test('a file that is missing, too large or no text is refused by name', async () => {
  const { ask, evaluate, put, path } = await prelude();
  const binary = put(Buffer.of(65, 255), 'a.bin');
  expect(await ask('fileArgument', { file: binary })).toEqual([{ reading: 'bytes', expression: '`bytes:a.bin`' }]);
  await expect(evaluate('`text:a.bin`')).rejects.toThrow('a.bin:1:2: This is neither UTF-8');
  await expect(evaluate('`text:none`')).rejects.toThrow('Cannot read none');
  truncateSync(path('a.bin'), MAX_INPUT_BYTES + 1);
  await expect(evaluate('`bytes:a.bin`')).rejects.toThrow('the limit is 16 MiB');
});

test.each([
  ['file:///a/b/c/p.arboricx', 'file:///a/b/c/d/x%23.txt', 'd/x#.txt'],
  ['file:///a/b/c/p.arboricx', 'file:///a/x.txt', '../../x.txt'],
  ['file:///a/b/c/p.arboricx', 'file:///x.txt', 'file:///x.txt'],
  ['file:///a/p.arboricx', 'file:///a/to%3Ado', './to:do'],
  ['file:///a/p.arboricx', 'other://host/a/x.txt', 'other://host/a/x.txt'],
  ['file:///d%3A/p.arboricx', 'file:///c%3A/x.txt', 'file:///c%3A/x.txt'],
  ['git:/a/p.arboricx?HEAD', 'file:///a/x.txt', 'file:///a/x.txt'],
  [draftUri('file:///a/p.tree'), 'file:///a/x.txt', 'x.txt'],
])('from %s, %s is written %s', (program, target, location) => {
  expect([locationOf(target, program), uriOfLocation(location, program)]).toEqual([location, target]);
});

test.each([
  ['file:///d%3A/p/p.arboricx', 'C:/a.txt', 'file:///c%3A/a.txt'],
  ['file:///d%3A/p/p.arboricx', 'c:\\x\\a.txt', 'file:///c%3A/x/a.txt'],
  ['file:///d%3A/p/p.arboricx', '..\\x\\a.txt', 'file:///d%3A/x/a.txt'],
  ['file:///d%3A/p/p.arboricx', '\\\\host\\share\\a.txt', 'file://host/share/a.txt'],
  ['other://host/d%3A/p.arboricx', 'C:/a.txt', 'other://host/c%3A/a.txt'],
  ['untitled:Untitled-1', 'C:/a.txt', 'file:///c%3A/a.txt'],
  ['file:///p/p.arboricx', 'x\\a.txt', 'file:///p/x%5Ca.txt'],
])('from %s, the path %s is %s', (program, location, target) => {
  expect(uriOfLocation(location, program)).toBe(target);
});

test('a preview is media only for a type that we know, and else text or nothing', async () => {
  const { ask, evaluate, put } = await prelude();
  put(Buffer.from(`a${'é'.repeat(MAX_PREVIEWED_TEXT_BYTES)}`), 'long');
  const cases = [
    ['IMAGE/SVG+XML; charset=utf-8', '"<"', { kind: 'image', url: 'data:image/svg+xml;base64,PA==' }],
    ['audio/x-wav', '[0]', { kind: 'audio', url: 'data:audio/wav;base64,AA==' }],
    ['text/html', '"<a>\\r\\n\\u001b"', { kind: 'text', text: '<a>\n\\u001b', cut: false }],
    ['image/png,text/html', '"a"', { kind: 'text', text: 'a', cut: false }],
    [
      'text/plain',
      '`bytes:long`',
      { kind: 'text', text: `a${'é'.repeat(MAX_PREVIEWED_TEXT_BYTES / 2 - 1)}`, cut: true },
    ],
    ['text/plain', '[255]', { kind: 'none', reason: 'There is no preview for this file.' }],
  ];
  const { resultId } = await evaluate(`[${cases.map(([type, content]) => file('a', type, content)).join()}]`);
  const previews = await Promise.all(cases.map((_, index) => ask('previewFile', { resultId, index })));
  expect(previews).toEqual(cases.map(([, , preview]) => preview));
});

test('files are listed up to a limit and all are saved; a bad name stops that, but can be replaced', async () => {
  const { ask, evaluate, path } = await prelude();
  const folder = uriOf(path('out'));
  const many = await evaluate(
    `[${Array.from({ length: MAX_LISTED_FILES + 1 }, (_, i) => file(i, 'a/b', '[7]')).join()}]`,
  );
  expect([many.files.total, many.files.listed.length]).toEqual([101, 100]);
  expect(many.files.listed[2]).toEqual({ name: '2', mediaType: 'a/b', size: 1 });
  expect(await ask('saveFiles', { resultId: many.resultId, folder, overwrite: false })).toEqual({ written: 101 });

  const { resultId } = await evaluate(file('../up', 'a/b', '"new"'));
  expect((await ask('saveFiles', { resultId, folder, overwrite: true })).refused).toContain('Nothing was saved');
  const twins = await evaluate(`[${file('a', 'a/b', '[1]')}, ${file('a', 'a/b', '[2]')}]`);
  expect(
    await Promise.all([many, twins].map((result) => ask('checkFileNames', { resultId: result.resultId }))),
  ).toEqual([{}, { fault: 'The path "a" occurs twice.' }]);
  chmodSync(path('out/0'), 0o755);
  await ask('saveFiles', { resultId, folder, overwrite: true, only: { index: 0, name: '0' } });
  expect([readFileSync(path('out/0'), 'utf8'), statSync(path('out/0')).mode & 0o111]).toEqual(['new', 0]);
  expect(readdirSync(path('.'))).toEqual(['a.arboricx', 'out']);
});

test('other data has no files, and a file with faulty content says why', async () => {
  const { evaluate } = await prelude();
  expect((await evaluate('primes')).files).toBeUndefined();
  expect((await evaluate(file('a', 'text/plain', '"△"'))).files.refusal).toContain('item 1 is 9,651');
});
