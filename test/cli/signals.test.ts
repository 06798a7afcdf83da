import { spawnSync } from 'node:child_process';
import { linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI } from '../support/cli';
import { corpus, corpusPath, ROOT, scratchFolder } from '../support/files';

const ID = corpusPath('valid/id');

/** The signal that ended the command, and the files that it left. */
function interrupted(SIGNAL, cwd, ...args) {
  const command = ['--require', join(ROOT, 'test/support/signal-in-write.cjs'), CLI, ...args];
  const { signal } = spawnSync(process.execPath, command, { cwd, env: { ...process.env, SIGNAL } });
  return [signal, Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), 'latin1')]))];
}

describe.skipIf(process.platform === 'win32')('a signal during a write (Windows has none to send)', () => {
  const bundle = Buffer.from(corpus('valid/id')).toString('latin1');

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s leaves a whole file, and no other', (signal) => {
    expect(interrupted(signal, scratchFolder(), 'pack', ID, '-o', 'a')).toEqual([signal, { a: bundle }]);
  });

  test('lets a write in place finish', () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'a'), 'old');
    linkSync(join(cwd, 'a'), join(cwd, 'b'));
    expect(interrupted('SIGINT', cwd, 'pack', ID, '-o', 'a')).toEqual(['SIGINT', { a: bundle, b: bundle }]);
  });

  test('ends a write of several files after the one at hand', () => {
    const files = '[△ (△ "a" "text/plain") "one", △ (△ "b" "text/plain") "two"]';
    expect(interrupted('SIGTERM', scratchFolder(), 'eval', ID, files, '--save', '.')).toEqual([
      'SIGTERM',
      { a: 'one' },
    ]);
  });
});
