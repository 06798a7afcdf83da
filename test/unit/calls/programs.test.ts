import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { nativeSha256 } from '../../../server/node/sha256';
import { callText } from '../../../shared/calculus/calls/call-tree';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { normalize } from '../../../shared/calculus/normalize';
import { readings } from '../../../shared/calculus/values';
import { countArguments, lastArgumentIn, noteOn } from '../../../shared/program/argument-count';
import {
  callTree,
  cpuProfile,
  eachCallOf,
  expressionOf,
  mentionOf,
  profile,
  watch,
} from '../../../shared/program/calls';
import { explainLimit } from '../../../shared/program/limit-cause';
import { openProgram } from '../../../shared/program/open';
import { pack } from '../../../shared/program/pack';
import { ROOT } from '../../support/files';
import { ternaryOf, valueOf } from '../../support/language';
import { holds } from '../../support/property';

const HOST = { sha256: nativeSha256 };
const options = { limits: DEFAULT_LIMITS };
const fixture = (name) => ({ name, text: readFileSync(join(ROOT, 'test/fixtures/calls', name), 'utf8') });
const NUMBERS = fixture('numbers.tree');
const SCORES = [fixture('scores.tree'), NUMBERS];
const using = (text) => [{ name: 'main.tree', text }, NUMBERS];
const packed = async (inputs, exports) => [
  { name: 'packed.arboricx', bytes: (await pack(inputs, { ...options, exports }, HOST)).bytes },
];
const BUNDLE = await packed(SCORES, ['score', 'report', 'plus', 'larger', 'fold']);

async function compiled(inputs, expression) {
  const { program } = await openProgram(inputs, HOST);
  return [program, program.compile(expression).term];
}
const watched = async (inputs, expression) => watch(...(await compiled(inputs, expression)));

async function outline(inputs, expression, depth) {
  const { tree } = await callTree((await watched(inputs, expression)).subject, { depth }, options);
  const linesOf = (call) => [
    callText(call) + (call.unmatched ? ` !${call.unmatched}` : ''),
    ...call.calls.flatMap(linesOf).map((line) => `  ${line}`),
  ];
  return tree.calls.flatMap(linesOf);
}

async function callsOf(inputs, expression, name) {
  const lines = [];
  await eachCallOf((await watched(inputs, expression)).subject, name, options, (call) => lines.push(callText(call)));
  return lines;
}

test('a call is under the one that made it, even if another needed it, in any file and however private', async () => {
  expect(await outline(SCORES, 'score [[2, 3]]', 3)).toEqual([
    'score [[2, 3]] = 1',
    '  succ 0 = 1',
    '  pred 1 = 0',
    '    _twice 0 = 0',
    '  _sum [[2, 3]] = 1',
    '    plus 1 0 = 1',
    '    _best [2, 3] = 1',
    '    _sum 0 = 0',
  ]);
});

test('a function without a name belongs to the function that passed it', async () => {
  const source = using(String.raw`count = \items. fold (\_ n. succ n) 0 items`);
  const names = (await outline(source, 'count [7]', 2)).map((line) => line.replace(/ =.*/, ''));
  expect(names).toEqual(['count [7]', '  fold ‹function› 0 [7]', '  succ 0']);
});

test('aliases, constants, functions without parameters and functions that are a mere leaf all count', async () => {
  const source = using(
    'next = \\n. succ n\ncons = \\a b. △ a b\naddTwo = plus 2\nfive = addTwo 3\nmain = cons (next five) []',
  );
  expect(await outline(source, 'main', 2)).toEqual(
    expect.arrayContaining(['main = [6]', '  cons 6 0 = [6]', '  next 5 = 6']),
  );
  expect(await callsOf(source, 'main', 'five')).toEqual(['five = 5']);
  expect(await callsOf(source, 'main', 'addTwo')).toEqual(['addTwo 3 = 5']);
});

test('what was never needed is _, even where it is endless', async () => {
  const source = using(String.raw`from = \n. △ n (from (succ n))
loop = \n. loop n
first = \a b. a
take = \n xs. case n of | 0 -> [] | _ -> (case xs of | △ x r -> △ x (take (pred n) r))`);
  expect(await outline(source, 'first 1 (loop 0)', 1)).toEqual(['first 1 _ = 1']);
  expect((await callsOf(source, 'take 3 (from 1)', 'from'))[0]).toBe('from 1 = [1, 2, 3, …_]');
  expect((await callsOf(source, 'take 3 (from 97)', 'from'))[0]).toBe('from 97 = "abc"…_');
});

test.each([
  [String.raw`\x. if x then "yes" else "no"`, '2', 'f 2 = 2 !2'],
  [String.raw`\x y z. if x then y else z`, '2 5 6', 'f 2 _ _ = 2 !2'],
  [String.raw`\x. case x of | △ a _ -> a`, '0', 'f 0 = 0 !0'],
  [String.raw`\x y. case x of | 0 -> y | △ _ _ -> y`, 'true 5', 'f true _ = true !true'],
  [String.raw`\x. case x of | 0 -> 0 | △ a b -> △ a b`, '5', 'f 5 = 5'],
  [String.raw`\x. case x of | 0 -> 0 | △ a b -> △ a b`, '0', 'f 0 = 0'],
  [String.raw`\x. if x then 1 else 0`, 'false', 'f 0 = 0'],
])('only a case without an arm is marked: %s of %s', async (body, given, line) => {
  const [found] = await outline(using(`f = ${body}`), `f ${given}`, 1);
  // An argument that was never needed may be shown if it is a literal.
  expect(found.replace(/ [56](?=.* =)/g, (literal) => (line.includes('_') ? ' _' : literal))).toBe(line);
});

test('in a bundle, exports and helpers count, with their recursion, and a case without an arm is marked', async () => {
  expect(await callsOf(BUNDLE, 'plus 2 5', 'plus')).toEqual(['plus 2 5 = 7', 'plus 1 6 = 7', 'plus 0 7 = 7']);
  const costsIn = async (inputs) =>
    (await profile((await watched(inputs, 'score [[2, 3], [4]]')).subject, options)).functions;
  const [source, bundle] = [await costsIn(SCORES), await costsIn(BUNDLE)];
  const callsTo = (functions, wanted) => functions.find(({ name }) => name === wanted).calls;
  for (const name of ['score', 'plus', 'larger', 'fold'])
    expect(callsTo(bundle, name), name).toBe(callsTo(source, name));
  expect(bundle.filter(({ name }) => name.startsWith('_')).map(({ calls }) => calls)).toContain(
    callsTo(source, '_below'),
  );
  const answer = await packed(using(String.raw`answer = \x. if x then "yes" else "no"`), ['answer']);
  expect(await outline(answer, 'answer 2', 1)).toEqual(['answer 2 = 2 !2']);
});

test('in a .dag file, private names count, and a name for a combinator only where it is used', async () => {
  const lines = [
    '1 △ △',
    ':k 1',
    '2 △ 1',
    '3 2 △',
    ':i 3',
    'id :i',
    '4 △ :i',
    '5 △ 4',
    '6 5 id',
    'A._self:1 6',
    '7 :k A._self:1',
    '8 7 △',
    'main 8',
  ];
  const inputs = [{ name: 'main.dag', text: lines.join('\n') }];
  expect(await callsOf(inputs, 'main △', 'A._self:1')).toHaveLength(1);
  expect(await callsOf(inputs, 'main △', 'id')).toEqual([]);
  expect(await callsOf(inputs, 'main (\\x. case x of | 0 -> 1 | _ -> 2)', 'id')).toHaveLength(1);
});

test('two private functions of one name are told apart', async () => {
  const source = using(String.raw`_twice = \n. succ (succ n)
main = \n. _twice (pred n)`);
  expect(await callsOf(source, 'main 3', '_twice')).toEqual(['_twice 2 = 4']);
  expect(await callsOf(source, 'main 3', 'numbers.tree:_twice')).toEqual(['numbers.tree:_twice 1 = 2']);
});

test('counts are exact, own steps add up, recursion counts once, and the .cpuprofile has the same totals', async () => {
  await holds(
    fc.asyncProperty(fc.nat(30), fc.nat(30), fc.boolean(), async (a, b, isPacked) => {
      const { subject } = isPacked ? await bundleRun(`plus ${a} ${b}`) : await watched(SCORES, `plus ${a} ${b}`);
      const { steps, functions, stacks } = await profile(subject, options);
      expect(functions.find(({ name }) => name === 'plus')).toMatchObject({ calls: a + 1, total: steps });
      expect(functions.reduce((sum, { self }) => sum + self, 0)).toBe(steps);
      const { nodes, samples, timeDeltas, endTime } = cpuProfile(stacks, () => undefined);
      const nameOf = (id) => nodes.find((node) => node.id === id).callFrame.functionName;
      const timeIn = (name) =>
        samples.reduce((sum, id, at) => sum + (nameOf(id) === name ? (timeDeltas[at + 1] ?? 0) : 0), 0);
      for (const { name, self } of functions) expect(timeIn(name)).toBe(self);
      expect(endTime).toBe(steps);
    }),
    12,
  );
  async function bundleRun(expression) {
    return watch(...(await compiled(BUNDLE, expression)), { deadline: 0 });
  }
});

test.each([
  ['a source', SCORES],
  ['a bundle', BUNDLE],
])('each call in %s can be made again from its expression', async (_, inputs) => {
  const run = await watched(inputs, 'score [[2]]');
  const pending = (await callTree(run.subject, { depth: 9 }, options)).tree.calls;
  for (const call of pending) pending.push(...call.calls);
  expect(pending.length).toBeGreaterThan(8);
  for (const { id, result } of pending.filter((call) => /^\d+$/.test(call.result))) {
    const expression = await expressionOf(run.subject, id, (definition) => mentionOf(run, definition), options);
    const { tree } = normalize(run.program.compile(expression).term, DEFAULT_LIMITS);
    expect(ternaryOf(tree), expression).toBe(ternaryOf(valueOf(result)));
  }
});

test('a cancelled run gives what it has', async () => {
  const { subject } = await watched(SCORES, 'stuck');
  const cancellation = new AbortController();
  const watching = { ...options, signal: cancellation.signal, onProgress: () => cancellation.abort() };
  const { ending, functions } = await profile(subject, watching);
  expect(ending).toBe('cancelled');
  expect(functions[0].name).toBe('_scan');
});

test.each(
  [
    [SCORES, 'stuck', /: _scan within _check within report within stuck\.$/, 'repetition'],
    [BUNDLE, 'report [false]', /: \w+ within .*report\.$/, 'repetition'],
    [using('loop = \\n. loop n\nmain = \\n. succ (loop n)'), 'main 1', /: loop within main\.$/, 'repetition'],
    [using('main = \\n. let go = \\m. go m in go n'), 'main 1', /: code without a name within main\.$/, 'repetition'],
    [
      using('fix = \\f. (\\x. x x) (\\x. f (x x))\ntimes = \\n m. fix (\\go k. plus n (go k)) m'),
      'times 2',
      /waits for m\./,
      'argument',
    ],
    [SCORES, 'plus 3 4', /^It does end, after [\d,]+ steps/, undefined],
    [SCORES, '(\\x. x x) (\\x. x x)', /could not tell/, undefined],
  ].map(([inputs, ...rest]) => [...rest, inputs]),
)('the limit of %s is explained', { tags: 'slow' }, async (expression, text, cause, inputs) => {
  // The search goes by the clock. This one advances only when it is read, so a busy machine gets the same answer.
  let now = Date.now();
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => now++);
  onTestFinished(() => clock.mockRestore());
  const found = await explainLimit(...(await compiled(inputs, expression)), { limit: 'maxSteps', steps: 10 });
  expect(found.text).toMatch(text);
  expect(found.cause).toBe(cause);
});

test.each([
  ['plus 1 2', undefined],
  ['plus', undefined],
  ['plus 1', /^plus takes 2 arguments \(\w+ (\w+)\) and was given 1, so it still waits for \1\.$/],
  ['plus 1 2 3', /^plus takes 2 arguments .* given 3, so its result is applied to the last one\.$/],
  ['report [] []', /^report takes 1 argument .* given 2/],
  ['report []', undefined],
])('the arguments of %s are counted, in a source and in its bundle', async (expression, note) => {
  for (const inputs of [SCORES, BUNDLE]) {
    for (const isThorough of [false, true]) {
      const found = noteOn(await countArguments(...(await compiled(inputs, expression)), isThorough));
      expect(found).toEqual(note && expect.stringMatching(note));
    }
  }
});

test.each([
  ['plus 1 (succ [2, 3])', 7],
  ['plus 1', undefined],
  ['plus 1 \\x. x', undefined],
])('the last argument of %s is found if the function has all', async (expression, offset) => {
  expect(lastArgumentIn(expression, await countArguments(...(await compiled(SCORES, expression)), true))).toBe(offset);
});

test('a number of many bits is read as a number if that is asked for', () => {
  const [first] = readings(valueOf(`${2n ** 16_001n}`), 40, 2 ** 20);
  expect(first).toEqual({ kind: 'number', text: `${`${2n ** 16_001n}`.slice(0, 39)}…`, cut: true });
});
