// Neither esbuild nor Vite's native code starts under Wine. So the tests are bundled here, and Vitest runs them there
// as they are, with the WebAssembly build of the Rolldown that it insists on loading.
import { buildSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm } from '../../scripts/npm';
import { ROOT } from '../../scripts/paths';

const CONFIG = {
  test: {
    // It makes 100,000 files, which takes Wine many minutes.
    exclude: ['node_modules', '**/workspace-limits.*'],
    testTimeout: 600_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 30_000 } },
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
};

/** Wine shows the whole file system as this drive. */
const inWine = (path: string) => `Z:${path.replaceAll('/', '\\')}`;

function bundleTests(folder: string): void {
  const folderOf = (path: string) => JSON.stringify(inWine(join(ROOT, path)));
  buildSync({
    absWorkingDir: ROOT,
    entryPoints: ['test/cli/*.test.ts', 'test/protocol/*.test.ts'],
    outdir: folder,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    charset: 'utf8',
    // Both are used only to find the root: the first by test/support, and the second by scripts/.
    define: { 'import.meta.dirname': folderOf('test/support'), __dirname: folderOf('scripts') },
  });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  writeFileSync(join(folder, 'vitest.config.mjs'), `export default ${JSON.stringify(CONFIG)};`);
}

function installRolldown(folder: string): string {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'node_modules/rolldown/package.json'), 'utf8'));
  const binding = `@rolldown/binding-wasm32-wasi@${version}`;
  npm(['install', '--silent', '--force', '--ignore-scripts', '--prefix', folder, binding], ROOT);
  return join(folder, 'node_modules');
}

/** Returns the exit code. */
export function testUnderWine(node: string, cli: string, args: string[], scratch: string): number {
  const tests = join(scratch, 'tests');
  bundleTests(tests);
  const env = {
    ...process.env,
    WINEDEBUG: '-all',
    NODE_NO_WARNINGS: '1',
    NODE_PATH: inWine(installRolldown(join(scratch, 'rolldown'))),
    ARBORICX_CLI: inWine(cli),
  };
  const vitest = [inWine(join(tests, 'node_modules/vitest/vitest.mjs')), 'run', '--configLoader=native', ...args];
  const relay = inWine(join(__dirname, 'relay.cjs'));
  const { status, error } = spawnSync('wine', [node, relay, ...vitest], { cwd: tests, env, stdio: 'inherit' });
  if (error) throw error;
  return status ?? 1;
}
