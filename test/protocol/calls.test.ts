import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import { draftUri } from '../../shared/protocol/sources';
import { ROOT } from '../support/files';
import { serve } from './setup';

async function scores() {
  const { client, put } = await serve();
  const [source, numbers] = ['scores.tree', 'numbers.tree'].map((name) =>
    put(readFileSync(join(ROOT, 'test/fixtures/calls', name)), name),
  );
  const uri = draftUri(source);
  await client.notify('arboricx/open', { uri });
  return { client, put, numbers, ask: (name, params, ...token) => client.ask(name, { uri, ...params }, ...token) };
}

test('calls are expanded and paged by running again, with their costs, places and expressions', async () => {
  const { ask, numbers } = await scores();
  const expression = 'score [[2, 3], [4]]';
  const first = await ask('calls', { expression, depth: 2, withProfile: true });
  expect(first.calls).toMatchObject([{ name: 'score', steps: first.steps, callCount: 3 }]);
  const sum = first.calls[0].calls[2];
  const within = await ask('calls', { expression, depth: 1, within: sum.id, from: 1, count: 1 });
  expect(within).toMatchObject({ callCount: 3, calls: [{ name: '_best', arguments: ['[2, 3]'] }] });

  const { calls } = await ask('calls', { expression, depth: 1, of: '_below' });
  const cost = first.profile.functions.find(({ name }) => name === '_below');
  expect(calls).toHaveLength(cost.calls);
  expect(first.places[cost.definition]).toEqual({ uri: numbers, name: '_below', line: 9, column: 0 });
  const again = await ask('callExpression', { expression, id: calls[0].id });
  expect(again.expression).toMatch(/^`numbers.tree:_below` \d \d$/);
  expect((await ask('evaluate', again)).readings[0].text).toBe(calls[0].result);
  expect((await ask('itinerary', again)).ended).toBe('normal-form');
});

test('a cancelled run answers with its calls so far, and a limit names what repeats', async () => {
  const { ask, client } = await scores();
  const cancellation = new CancellationTokenSource();
  const answer = ask(
    'calls',
    { expression: 'stuck', depth: 2, withProfile: true, progressToken: 1 },
    cancellation.token,
  );
  await expect.poll(() => client.progress.length).toBeGreaterThan(5);
  cancellation.cancel();
  expect(await answer).toMatchObject({ ending: 'cancelled', calls: [{ name: 'stuck' }] });
  expect(await ask('evaluate', { expression: 'stuck', limits: { maxSteps: 1000 } })).toMatchObject({
    kind: 'limit',
    cause: 'repetition',
    message: expect.stringContaining('_scan within _check within report'),
  });
});

test('answers tell when a file in the expression has changed, and a string comes as plain text', async () => {
  const { ask, put } = await scores();
  const params = { expression: 'fold △ [] `text:word.txt`', from: 0, count: 1, depth: 1 };
  const fingerprints = () =>
    Promise.all(['itinerary', 'steps', 'calls'].map(async (name) => (await ask(name, params)).inputs));
  put(Buffer.from('a'), 'word.txt');
  const before = await fingerprints();
  put(Buffer.from('"b"\n'), 'word.txt');
  expect(new Set(before).size).toBe(1);
  expect(await fingerprints()).not.toContain(before[0]);
  const { resultId } = await ask('evaluate', params);
  expect(await ask('printResult', { resultId, notation: 'string', isRaw: true })).toEqual({ text: '"b"\n' });
});
