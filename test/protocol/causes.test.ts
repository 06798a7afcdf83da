import { expect, test } from 'vitest';
import { SAMPLE, writeBundle } from '../support/faulty-writer';
import { AS_EXTENSION, serve } from './setup';

const MISTAKEN = writeBundle(SAMPLE, { little: ['integer'] });

test('any client gets the causes ahead of the findings', async () => {
  const { client, put } = await serve();
  const uri = put(MISTAKEN);
  await client.open(uri);
  await expect.poll(() => client.codes(uri)?.slice(0, 2)).toEqual(['byte-order', 'unsupported-version']);
});

test('the extension, whose problems are sorted by place, gets the findings summed up', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const uri = put(MISTAKEN);
  await client.notify('arboricx/open', { uri });
  await expect.poll(() => client.codes(uri)).toEqual(['byte-order', 'consequences']);
  const [cause, first] = client.states.get(uri).findings;
  expect(cause.remedies).toMatchObject([{ id: 'correct-mistakes', kind: 'rewrite' }]);
  expect(first).toMatchObject({ code: 'unsupported-version', remedies: [] });
});
