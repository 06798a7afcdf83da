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
  // In a terminal of a remote window, `code` passes on only some options, and not the one for a development folder.
  const isRemote = code !== null && (Boolean(process.env.VSCODE_IPC_HOOK_CLI) || isRemoteCommand(code));
  if (code && !isRemote) {
    run(code, '--new-window', `--extensionDevelopmentPath=${ROOT}`, EXAMPLES);
    return;
  }
  npm(['exec', '--', 'tsx', 'scripts/package.ts'], ROOT);
  if (code) {
    run(code, '--install-extension', VSIX, '--force');
    if (process.exitCode) return;
    console.log('Installed on this machine. To remove it: code --uninstall-extension arboricx.arboricx');
    run(code, '--new-window', EXAMPLES);
    return;
  }
  const server = await startEmbeddedVsCode(join(CACHE, 'profile'), VSIX, { settings: SETTINGS, isTrusted: true });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => server.process.kill());
  console.log(`\nOpen this address in a browser. Ctrl+C stops the server.\n\n  ${server.urlFor(EXAMPLES)}\n`);
}

/** Under WSL, the `code` of Windows hands over to a remote one. */
function isRemoteCommand(code: string): boolean {
  return code.includes('/remote-cli/') || (Boolean(process.env.WSL_DISTRO_NAME) && code.startsWith('/mnt/'));
}

function run(command: string, ...args: string[]): void {
  process.exitCode = spawn.sync(command, args, { stdio: 'inherit' }).status ?? 1;
}

void main();
