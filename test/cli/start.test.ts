import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../support/files';

/** The calls that `npm start` makes to a `code` that only notes them. */
function callsToCode(remoteSocket) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'code'), '#!/bin/sh\necho "$*" >> "$0.log"\n', { mode: 0o755 });
  const env = { ...process.env, PATH: folder + delimiter + process.env.PATH, VSCODE_IPC_HOOK_CLI: remoteSocket };
  const { status, stderr } = spawnSync('npm', ['exec', '--', 'tsx', 'scripts/start.ts'], { cwd: ROOT, env });
  expect(status, String(stderr)).toBe(0);
  return readFileSync(join(folder, 'code.log'), 'utf8').trim().split('\n');
}

test.skipIf(process.platform === 'win32')('npm start installs the extension only in a remote terminal', () => {
  expect(callsToCode('')).toEqual([expect.stringMatching(/^--new-window --extensionDevelopmentPath=.*examples$/)]);
  expect(callsToCode(join(scratchFolder(), 'socket'))).toEqual([
    expect.stringMatching(/^--install-extension .*arboricx\.vsix --force$/),
    expect.stringMatching(/^--new-window .*examples$/),
  ]);
});
