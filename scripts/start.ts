import spawn from 'cross-spawn';
import { join } from 'node:path';
import which from 'which';
import { startEmbeddedVsCode } from './embedded-vscode';
import { npm } from './npm';
import { CACHE, ROOT, VSIX } from './paths';

const EXAMPLES = join(ROOT, 'examples');
/** Otherwise a question about the clone covers the editor. */
const SETTINGS = { 'git.openRepositoryInParentFolders': 'always' };

async function main(): Promise<void> {
  const code = which.sync('code', { nothrow: true });
  if (code) {
    process.exitCode =
      spawn.sync(code, ['--new-window', `--extensionDevelopmentPath=${ROOT}`, EXAMPLES], { stdio: 'inherit' }).status ??
      1;
    return;
  }
  npm(['exec', '--', 'tsx', 'scripts/package.ts'], ROOT);
  const server = await startEmbeddedVsCode(join(CACHE, 'profile'), VSIX, { settings: SETTINGS, isTrusted: true });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => server.process.kill());
  console.log(`\nOpen this address in a browser. Ctrl+C stops the server.\n\n  ${server.urlFor(EXAMPLES)}\n`);
}

void main();
