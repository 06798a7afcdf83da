import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './files';

/** `npm run test:platform` names that of an installed tarball. */
export const CLI = process.env.ARBORICX_CLI ?? join(ROOT, 'dist/arboricx.js');

/** Runs the built command line. `options` are those of spawnSync, such as `input` and `cwd`. */
export function arboricx(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 100_000,
    ...options,
  });
  return { status, stdout, stderr };
}
