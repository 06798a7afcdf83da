// Installs the tarball, and runs the tests of the command line and of the language server on it with another Node.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { npm } from '../../scripts/npm';
import { ROOT } from '../../scripts/paths';
import { testUnderWine } from './wine';

/** Returns the path of its command line. */
function installTarball(folder: string): string {
  npm(['pack', '--ignore-scripts', '--silent', '--pack-destination', folder], ROOT);
  const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'))!;
  npm(['install', '--offline', '--silent', '--prefix', join(folder, 'installed'), join(folder, tarball)], folder);
  return join(folder, 'installed/node_modules/arboricx/dist/arboricx.js');
}

function testWith(node: string, cli: string, args: string[]): number {
  const vitest = [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--project=cli', '--project=protocol', ...args];
  const { status, error } = spawnSync(node, vitest, {
    cwd: ROOT,
    env: { ...process.env, ARBORICX_CLI: cli },
    stdio: 'inherit',
  });
  if (error) throw error;
  return status ?? 1;
}

const [node, ...args] = process.argv.slice(2);
if (!node) throw new Error('Usage: npm run test:platform -- PATH_OF_NODE [OPTION OF VITEST…]');
const folder = mkdtempSync(join(tmpdir(), 'arboricx-platform-'));
try {
  const cli = installTarball(folder);
  const needsWine = node.endsWith('.exe') && process.platform !== 'win32';
  process.exitCode = needsWine ? testUnderWine(resolve(node), cli, args, folder) : testWith(resolve(node), cli, args);
} finally {
  rmSync(folder, { recursive: true });
}
