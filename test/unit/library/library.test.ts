import fc from 'fast-check';
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as library from '../../../shared';
import { corpus, fixture, fixturePath } from '../../support/files';
import { holds } from '../../support/property';

const { open, pack, repair, verify } = library;
const LOOP = '(\\x. x x) (\\x. x x)';
const programOf = async (text) => open((await pack({ 'a.tree': text })).bytes);
const errorOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

test('exports nothing that the manual does not name', async () => {
  const manual = Buffer.from(fixture('../../docs/library.md')).toString();
  expect(Object.keys(library).filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
});

test.each(readdirSync(fixturePath('dialects/valid')))('opens and runs %s', async (name) => {
  const program = await open(fixture(`dialects/valid/${name}`));
  expect(program.exports).toContain(program.defaultExport);
  expect((await program.call(program.defaultExport)).hash).toMatch(/^[0-9a-f]{64}$/);
});

test('rejects an invalid bundle with the findings that verify gives', async () => {
  const bytes = corpus('invalid/bit-flip-in-node');
  const error = await errorOf(open(bytes));
  expect(error).toBeInstanceOf(library.InvalidBundleError);
  expect(error.findings).toEqual((await verify(bytes)).diagnostics);
  await expect(open('a path')).rejects.toThrow(library.ArgumentError);
});

test('repairs a copy, and refuses what it cannot prove', async () => {
  const damaged = Buffer.from(corpus('invalid/bit-flip-in-node'));
  const { bytes, changes } = await repair(damaged);
  expect([(await verify(bytes)).valid, (await verify(damaged)).valid, changes.length]).toEqual([true, false, 1]);
  expect(await repair(bytes)).toEqual({ bytes, changes: [] });
  await expect(repair(corpus('invalid/saved-web-page'))).rejects.toThrow(library.InvalidBundleError);
});

test('packs .lamb files with their folders for namespaces', async () => {
  const { bytes, exports } = await pack(
    { 'main.lamb': 'both = [Text.word; "b"]' },
    { with: { 'text/a.lamb': 'word = "a"' } },
  );
  expect([exports, await (await open(bytes)).call('both', [], { as: ['string'] })]).toEqual([['both'], ['a', 'b']]);
});

describe('a call', () => {
  const shaped = fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 2 },
      fc.constant(['bool', fc.boolean()]),
      fc.constant(['nat', fc.bigInt({ min: 0n, max: 2n ** 200n })]),
      fc.constant(['string', fc.string({ unit: 'binary' })]),
      fc.constant(['bytes', fc.uint8Array()]),
      tie('any').map(([shape, item]) => [[shape], fc.array(item, { maxLength: 4 })]),
    ),
  })).any;

  test('gives back any value that it is given, directly and by way of a tree', async () => {
    const program = await programOf('id = \\x. x');
    const cases = shaped.chain(([as, values]) => fc.tuple(fc.constant(as), values));
    await holds(
      fc.asyncProperty(cases, async ([as, value]) => {
        expect(await program.call('id', [value], { as })).toEqual(value);
        expect(await program.call('id', [[await program.call('id', [value])]], { as: [as] })).toEqual([value]);
      }),
    );
  });

  const circular = [];
  circular.push(circular);
  test.each(
    [-1, -1n, 0.5, NaN, Infinity, 2 ** 53, null, undefined, {}, '\ud800', [1, [-2]], new Uint16Array(1), circular].map(
      (value) => [value],
    ),
  )('refuses the argument %s', async (value) => {
    const program = await programOf('id = \\x. x');
    await expect(program.call('id', [value])).rejects.toThrow(library.ArgumentError);
  });

  test.each([
    ['2', 'bool', 'The result is not a boolean. It is 2'],
    ['"ab"', 'nat', 'not a number'],
    ['[256]', 'bytes', 'not a list of bytes'],
    ['△ (△ "a.txt" "text/plain") "hi"', 'bytes', 'not a list of bytes'],
    ['[[1], [2, true]]', [['nat']], 'item [1][1] is not a number'],
    ['true', ['nat'], 'not a list'],
    ['"ab"', 'files', 'not a file'],
  ])('does not take %s for %j', async (expression, as, message) => {
    const error = await errorOf((await programOf('x = 0')).evaluate(expression, { as }));
    expect([error.constructor, error.message]).toEqual([library.ShapeError, expect.stringContaining(message)]);
  });

  test('has a typed error for a limit, an unknown export, a faulty expression and a faulty option', async () => {
    const program = await programOf('first = 1');
    expect(await errorOf(program.evaluate(LOOP, { maxSteps: 100 }))).toMatchObject({
      name: 'LimitError',
      limit: 'maxSteps',
    });
    expect(await errorOf(program.call('frist'))).toMatchObject({
      name: 'UnknownExportError',
      exportName: 'frist',
      message: expect.stringContaining('Did you mean first?'),
    });
    expect(await errorOf(program.evaluate('[1,\n nope]'))).toMatchObject({ name: 'SourceError', line: 2, column: 2 });
    for (const options of [{ as: 'int' }, { as: [] }, { maxSteps: -1 }, { maxSteps: NaN }])
      await expect(program.call('first', [], options)).rejects.toThrow(library.ArgumentError);
    expect(await errorOf(pack({ 'a.tree': 'a = 1\nb = (' }))).toMatchObject({
      name: 'SourceError',
      file: 'a.tree',
      line: 2,
    });
  });

  test('lets timers and other calls run, and stops at its signal', async () => {
    const program = await programOf('id = \\x. x');
    const controller = new AbortController();
    const endless = errorOf(program.evaluate(LOOP, { signal: controller.signal, maxSteps: Infinity }));
    await new Promise((resume) => setTimeout(resume));
    expect(await program.call('id', [7], { as: 'nat' })).toBe(7n);
    controller.abort('enough');
    expect(await endless).toBe('enough');
    expect(await errorOf(program.call('id', [1], { signal: controller.signal }))).toBe('enough');
  });
});

test('calls and profile watch a bundle or sources, give what they have when stopped, and raise typed errors', async () => {
  const files = { 'main.tree': '_loop = \\n. _loop n\nmain = \\n. [wrap n, _loop n]', 'lib.tree': 'wrap = \\n. [n]' };
  const { stopped, calls } = await library.calls(files, 'main', [7], { maxSteps: 1000, depth: 2 });
  expect([stopped, calls[0].result, calls[0].calls.map(({ name }) => name)]).toEqual([
    'maxSteps',
    '[[7], ?, …_]',
    ['wrap', '_loop'],
  ]);
  const cancelled = await library.profile(files, 'main', [7], { signal: AbortSignal.timeout(1) });
  expect(cancelled.stopped).toBe('cancelled');
  const program = await programOf('wrap = \\n. [n, n]');
  expect((await library.profile(program, 'wrap', [1])).functions).toMatchObject([{ name: 'wrap', calls: 1 }]);
  expect(await errorOf(library.calls(program, 'wrap', [1], { of: 'warp' }))).toBeInstanceOf(library.UnknownExportError);
  expect(await errorOf(library.calls({ 'a.tree': 'a = b' }, 'a'))).toMatchObject({
    name: 'SourceError',
    file: 'a.tree',
  });
  expect(await errorOf(library.profile({}, 'a'))).toBeInstanceOf(library.ArgumentError);
});
