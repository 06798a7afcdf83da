import fc from 'fast-check';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { corpus, dialect, fixturePath } from '../support/files';
import { at } from '../support/lsp';
import { mutations } from '../support/mutations';
import { holds } from '../support/property';
import { AS_EXTENSION, serve } from './setup';

const SAMPLES = [
  ...readdirSync(fixturePath('dialects/valid')).map((name) => dialect(`valid/${name}`)),
  ...['metadata', 'cbor', 'prelude'].map((name) => corpus(`valid/${name}`)),
];
/** What the runtime says, where we should have said what is wrong with the file. */
const ACCIDENT =
  /Cannot read prop|is not (a function|iterable)|undefined|NaN|Invalid \w+ (array )?length|outside the bounds|call stack/;

/** All that the editor's views ask about a place in a file. */
async function requestsAbout(client, uri, offset) {
  const range = { offset, length: 1 };
  const { node = 0, expression = '△' } = (await client.ask('nodeAt', { uri, offset }).catch(() => null)) ?? {};
  return [
    ['page', { offset, length: 512 }],
    ['locate', { expanded: [], range }],
    ['card', { range }],
    ...['hash', 'value', 'term'].map((form) => ['copy', { range, form }]),
    ['destinations', { query: '#2', cursor: offset }],
    ['exportRows', { filter: '', start: 0, count: 20 }],
    ['gists', { nodes: [node] }],
    ['measure', { nodes: [node] }],
    ['graph', { root: { node } }],
    ['checkExpression', { expression, cursor: 0 }],
    ['evaluate', { expression: `${expression} 3`, limits: { maxSteps: 10_000 } }],
    ['listing', {}],
    ['listingRange', range],
    ['readingContent', {}],
    ['source', {}],
  ];
}

test('whatever the damage to any dialect, each view gets an answer or a refusal in our own words', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  await holds(
    fc.asyncProperty(mutations(...SAMPLES), fc.noBias(fc.nat()), async (bytes, place) => {
      const uri = put(bytes);
      const { findings } = await client.ask('verify', { uri });
      const offset = place % 2 && findings[0] ? findings[0].offset : place % Math.max(bytes.length, 1);
      const refusals = [];
      const note = (name) => (error) => refusals.push(`${name}: ${error.message}`);
      for (const [name, params] of await requestsAbout(client, uri, offset))
        await client.ask(name, { uri, ...params }).catch(note(name));
      for (const name of ['hover', 'definition', 'documentSymbol'])
        await client.document(name, uri, { position: at(offset) }).catch(note(name));
      expect(refusals.filter((message) => ACCIDENT.test(message))).toEqual([]);
    }),
    10,
  );
});
