import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { isTerminal } from '../../../server/cli/output';
import { ProgressLine } from '../../../server/cli/progress';
import { nativeSha256 } from '../../../server/node/sha256';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { pack } from '../../../shared/program/pack';

vi.mock('../../../server/cli/output', () => ({ STDERR: 2, isTerminal: vi.fn() }));

let now;
let written;

beforeEach(() => {
  now = 0;
  written = [];
  vi.stubEnv('TERM', 'xterm');
  vi.mocked(isTerminal).mockReturnValue(true);
  vi.spyOn(Date, 'now').mockImplementation(() => now);
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => written.push(text) > 0);
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

function reportAt(times, subject?) {
  const progress = new ProgressLine(DEFAULT_LIMITS);
  for (now of times) progress.report(1000 * now, subject);
  progress.erase();
}

const line = (text) => `\r\x1b[K\x1b[?7lEvaluating: ${text}\x1b[?7h`;

it('shows a long run on one line, ten times a second at most, and erases it', () => {
  reportAt([100, 600, 650, 2500]);
  expect(written).toEqual([
    line('0 s, 600,000 of at most 2,000,000,000 steps'),
    line('2 s, 2,500,000 of at most 2,000,000,000 steps'),
    '\r\x1b[K',
  ]);
});

it('keeps a name from driving the terminal', () => {
  reportAt([1000], 'a\x1b[2J\nb');
  expect(written[0]).toMatch(/steps, a.+b/);
  expect(written[0]).not.toContain('\x1b[2J');
});

it.each([
  ['for a short run', [100, 499], () => {}],
  ['to a pipe', [600, 5000], () => vi.mocked(isTerminal).mockReturnValue(false)],
  ['to a dumb terminal', [600, 5000], () => vi.stubEnv('TERM', 'dumb')],
])('writes nothing %s', (_, times, arrange) => {
  arrange();
  reportAt(times);
  expect(written).toEqual([]);
});

it('is told by pack which export is being evaluated, and how far', async () => {
  vi.mocked(Date.now).mockImplementation(() => (now += 50));
  const reports = new Map();
  const bytes = new TextEncoder().encode(String.raw`self = \x. x x` + '\nloop = self self\n');
  const options = {
    limits: { ...DEFAULT_LIMITS, maxSteps: 3e6 },
    onProgress: (steps, subject) => reports.set(subject, steps),
  };
  await pack([{ name: 'a.tree', bytes }], options, { sha256: nativeSha256 });
  expect([...reports.keys()]).toEqual(['export 1 of 2: self', 'export 2 of 2: loop']);
  expect(reports.get('export 2 of 2: loop')).toBeGreaterThan(2e6);
});
