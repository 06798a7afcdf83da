import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { extract } from 'tar';
import { URI } from 'vscode-uri';
import { npm } from './npm';
import { CACHE } from './paths';

/** This package holds a complete VS Code 1.100 server, the oldest version that we support. */
const VERSION = '4.100.3';
/** The version that ships its binary instead of downloading it. File search needs it. */
const RIPGREP = '@vscode/ripgrep@1.18.0';
const HOME = join(CACHE, `code-server-${VERSION}`);
const VSCODE = join(HOME, 'lib', 'vscode');

export interface EmbeddedVsCode {
  readonly process: ChildProcess;
  readonly port: number;
  urlFor(folder: string): string;
}

function provide(): string {
  const marker = join(HOME, 'complete');
  if (!existsSync(marker)) {
    console.log('Fetching the VS Code server from npm, once…');
    rmSync(HOME, { recursive: true, force: true });
    mkdirSync(HOME, { recursive: true });
    const archive = join(HOME, npm(['pack', '--silent', `code-server@${VERSION}`], HOME).trim());
    extract({ file: archive, cwd: HOME, strip: 1, sync: true });
    rmSync(archive);
    npm(['install', '--prefix', VSCODE, '--omit=dev', '--ignore-scripts', '--loglevel=error', RIPGREP], VSCODE);
    writeFileSync(marker, '');
  }
  return join(VSCODE, 'out', 'server-main.js');
}

/** Installs the extension into a profile folder, and serves VS Code on a free loopback port behind a random token. */
export async function startEmbeddedVsCode(
  profile: string,
  vsix: string,
  { settings, isTrusted }: { settings: object; isTrusted: boolean },
): Promise<EmbeddedVsCode> {
  const common = [
    provide(),
    '--accept-server-license-terms',
    '--telemetry-level',
    'off',
    '--server-data-dir',
    join(profile, 'data'),
    '--extensions-dir',
    join(profile, 'extensions'),
  ];
  // With an empty gallery it asks no marketplace for updates.
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}' };
  rmSync(join(profile, 'extensions'), { recursive: true, force: true });
  const machine = join(profile, 'data', 'data', 'Machine');
  mkdirSync(machine, { recursive: true });
  writeFileSync(join(machine, 'settings.json'), JSON.stringify(settings));
  execFileSync(process.execPath, [...common, '--install-extension', vsix], { env, stdio: 'pipe' });

  const token = randomUUID();
  const server = spawn(
    process.execPath,
    [
      ...common,
      '--host',
      '127.0.0.1',
      '--port',
      '0',
      '--connection-token',
      token,
      ...(isTrusted ? ['--disable-workspace-trust'] : []),
    ],
    { env, stdio: ['ignore', 'pipe', 'ignore'] },
  );
  const port = await Promise.race([
    new Promise<number>((resolve) => {
      createInterface(server.stdout).on('line', (line) => {
        const found = /listening on (\d+)/.exec(line);
        if (found) resolve(Number(found[1]));
      });
    }),
    once(server, 'exit').then(() => undefined),
  ]);
  if (port === undefined) throw new Error('The VS Code server ended before it was listening.');
  return {
    process: server,
    port,
    urlFor: (folder) => `http://127.0.0.1:${port}/?tkn=${token}&folder=${encodeURIComponent(URI.file(folder).path)}`,
  };
}
