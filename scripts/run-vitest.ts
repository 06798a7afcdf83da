import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './paths';

/** Returns the exit code. Vite cuts a path at `#` or `?`, as if it were a URL, so such a clone is reached through a link. */
export function runVitest(args: string[], env = process.env): number {
  const run = (root: string, nodeFlags: string[]) => {
    const vitest = [join(root, 'node_modules', 'vitest', 'vitest.mjs'), 'run', '--root', root, ...args];
    return spawnSync(process.execPath, [...nodeFlags, ...vitest], { cwd: root, env, stdio: 'inherit' }).status ?? 1;
  };
  if (!/[#?]/.test(ROOT)) return run(ROOT, []);
  const home = mkdtempSync(join(tmpdir(), 'arboricx-root-'));
  try {
    symlinkSync(ROOT, join(home, 'project'), 'junction');
    return run(join(home, 'project'), ['--preserve-symlinks', '--preserve-symlinks-main']);
  } finally {
    rmSync(home, { recursive: true });
  }
}
