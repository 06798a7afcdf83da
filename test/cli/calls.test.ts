import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { arboricx, CLI } from '../support/cli';
import { ROOT, scratchFolder } from '../support/files';

const FOLDER = join(ROOT, 'test/fixtures/calls');
const SCORES = [join(FOLDER, 'scores.tree'), '--with', FOLDER];

test('calls prints a tree, or the calls of one function, as text and as JSON', () => {
  expect(arboricx(['calls', ...SCORES, '[[2]]', '--depth', '2', '-p'])).toEqual({
    status: 0,
    stdout: 'score rounds:[[2]] = 1\n  succ n:0 = 1\n  pred n:1 = 0\n  _sum rounds:[[2]] = 1\n',
    stderr: '',
  });
  const [top] = JSON.parse(arboricx(['calls', ...SCORES, '[[2]]', '--json']).stdout).calls;
  expect(top).toMatchObject({ name: 'score', parameters: ['rounds'], arguments: ['[[2]]'], result: '1', callCount: 3 });
  expect(arboricx(['calls', ...SCORES, '[[2, 3]]', '--of', 'larger']).stdout).toBe('larger 2 1 = 1\nlarger 3 1 = 1\n');
  const listed = JSON.parse(arboricx(['calls', ...SCORES, '[[2, 3]]', '--of', 'larger', '--json']).stdout);
  expect(listed.calls.map((call) => call.arguments.join())).toEqual(['2,1', '3,1']);
});

test.each([
  [['--of', 'largr'], /no function largr.*larger/],
  [['--depth', '0'], /--depth takes a whole number/],
  [['--depth', '2', '--of', 'plus'], /does not go with/],
])('calls refuses %j', (args, message) => {
  expect(arboricx(['calls', ...SCORES, '[]', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test('profile gives what it has at a limit, and writes a .cpuprofile that leads to the source', () => {
  const path = join(scratchFolder(), 'stuck.cpuprofile');
  const { status, stdout, stderr } = arboricx([
    'profile',
    ...SCORES,
    '-e',
    'stuck',
    '--max-steps',
    '9000',
    '--json',
    '-o',
    path,
  ]);
  expect([status, stderr]).toEqual([3, expect.stringContaining('9,000 steps')]);
  const { functions, ...run } = JSON.parse(stdout);
  expect(run).toEqual({ steps: 9000, stopped: 'maxSteps' });
  expect(Object.keys(functions[0])).toEqual(['name', 'calls', 'self', 'total']);
  expect(JSON.parse(readFileSync(path, 'utf8')).nodes.at(-1).callFrame).toMatchObject({
    functionName: '_scan',
    url: pathToFileURL(SCORES[0]).href,
    lineNumber: 8,
  });
});

test.skipIf(process.platform === 'win32')(
  'the calls of an endless run are printed as they come, until Ctrl+C',
  async () => {
    const counting = String.raw`fold (\_ rest. if pred 1 then 0 else rest) 0 (let ones = \x. △ x (ones x) in ones 1)`;
    const child = spawn(process.execPath, [CLI, 'calls', ...SCORES, '-e', 'succ', counting, '--of', 'pred']);
    const [first] = await once(child.stdout, 'data');
    child.kill('SIGINT');
    const [[stderr], [status]] = await Promise.all([once(child.stderr, 'data'), once(child, 'close')]);
    expect([`${first}`.split('\n')[0], `${stderr}`, status]).toEqual([
      'pred 1 = 0',
      expect.stringContaining('cancelled'),
      130,
    ]);
  },
);

test('eval and pack name what repeats, and advise a higher limit only when the run ends', () => {
  const repeating = /_scan within _check within report within stuck\.\n$/;
  const limited = (...args) => arboricx([...args, '--max-steps', '100']);
  expect(limited('eval', ...SCORES, '-e', 'stuck')).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(repeating),
  });
  const packed = limited('pack', ...SCORES, '-e', 'stuck', '-o', join(scratchFolder(), 'stuck.arboricx'));
  expect(packed).toMatchObject({ status: 3, stderr: expect.stringMatching(repeating) });
  expect(limited('eval', ...SCORES, '[[2]]').stderr).toMatch(/It does end.*--max-steps raises the limit/);
});

test('eval notes a surplus argument, and applies it', () => {
  expect(arboricx(['eval', join(ROOT, 'examples/arithmetic.arboricx'), '-e', 'power', '2', '3', '4'])).toMatchObject({
    status: 0,
    stdout: '4\n',
    stderr: expect.stringMatching(/^arboricx: note: power takes 2 arguments .* given 3/),
  });
});
