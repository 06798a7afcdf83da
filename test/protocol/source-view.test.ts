import { expect, test } from 'vitest';
import { sourceViewUri } from '../../shared/protocol/uris';
import { corpus } from '../support/files';
import { AS_EXTENSION, serve } from './setup';

test('a bundle’s source has navigation, lenses on its exports, and the place of each definition', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const uri = put('valid/prelude');
  const { text, definitions } = await client.ask('source', { uri });
  const lines = text.split('\n');
  const add = definitions.find(({ exportName }) => exportName === 'add');
  expect(lines[add.line]).toMatch(/^add = /);
  expect(await client.ask('nodeAt', { uri, offset: add.origin.range.offset })).toMatchObject({ node: add.origin.node });

  const shown = sourceViewUri(uri);
  await client.open(shown, text, 'tree-calculus');
  const position = { line: lines.indexOf('sum = foldr add 0'), character: 13 };
  expect(JSON.stringify(await client.document('definition', shown, { position }))).toContain(`"line":${add.line},`);
  const lenses = await client.document('codeLens', shown);
  expect(lenses).toHaveLength(3 * 29);
  expect(
    lenses.filter(({ range }) => range.start.line === add.line).map(({ command }) => command.arguments[2]),
  ).toEqual(['run', 'bytes', 'graph']);
});

test('a damaged bundle shows what is whole and runs nothing, and another format is refused', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const uri = put('invalid/stored-digest');
  expect((await client.ask('source', { uri })).text).toContain('id = \\x. x');
  const lenses = await client.document('codeLens', sourceViewUri(uri));
  expect(new Set(lenses.map(({ command }) => command.title))).toEqual(new Set(['Bytes', 'Graph']));
  await expect(client.ask('source', { uri: put(corpus('invalid/empty'), 'b.arboricx') })).rejects.toThrow(
    /no programs/,
  );
});
