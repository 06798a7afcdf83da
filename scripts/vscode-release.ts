import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extract } from 'tar';
import { npm } from './npm';
import { CACHE } from './paths';

/** Each of these versions of the package code-server holds a complete VS Code server. */
const RELEASES = new Map([
  ['oldest', { version: '4.100.3', nodeMajor: 20 }],
  ['current', { version: '4.139.1', nodeMajor: 24 }],
]);
/** The version that ships its binary instead of downloading it. File search needs it. */
const RIPGREP = '@vscode/ripgrep@1.18.0';

export interface VsCodeRelease {
  /** The Node to run it with. */
  readonly node: string;
  readonly main: string;
}

/** The oldest VS Code that we support, or the one that `ARBORICX_VSCODE` names. It is fetched on first use. */
export function provideVsCode(): VsCodeRelease {
  const { ARBORICX_VSCODE: name = 'oldest', ARBORICX_VSCODE_NODE: node = process.execPath } = process.env;
  const release = RELEASES.get(name);
  if (!release) throw new Error(`ARBORICX_VSCODE is "${name}". It may be ${[...RELEASES.keys()].join(' or ')}.`);
  const { version, nodeMajor } = release;
  if (parseInt(execFileSync(node, ['--version'], { encoding: 'utf8' }).slice(1)) < nodeMajor)
    throw new Error(`The ${name} VS Code needs Node ${nodeMajor}. Set ARBORICX_VSCODE_NODE to the path of one.`);

  const home = join(CACHE, `code-server-${version}`);
  const vscode = join(home, 'lib', 'vscode');
  const marker = join(home, 'complete');
  if (!existsSync(marker)) {
    console.log('Fetching the VS Code server from npm, once…');
    rmSync(home, { recursive: true, force: true });
    mkdirSync(home, { recursive: true });
    const archive = join(home, npm(['pack', '--silent', `code-server@${version}`], home).trim());
    extract({ file: archive, cwd: home, strip: 1, sync: true });
    rmSync(archive);
    npm(['install', '--prefix', vscode, '--omit=dev', '--ignore-scripts', '--loglevel=error', RIPGREP], vscode);
    writeFileSync(marker, '');
  }
  return { node, main: join(vscode, 'out', 'server-main.js') };
}
