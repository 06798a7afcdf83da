import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { URI } from 'vscode-uri';
import { provideVsCode } from './vscode-release';

export interface EmbeddedVsCode {
  readonly process: ChildProcess;
  readonly port: number;
  urlFor(folder: string): string;
}

interface ProfileOptions {
  readonly settings: object;
  readonly keybindings?: object[];
  readonly isTrusted: boolean;
  /** Runs the extension in the browser's extension host, as vscode.dev does, and not on the server. */
  readonly isInBrowser?: boolean;
  /** More options for the server. */
  readonly args?: readonly string[];
  /** Folders that each hold another extension. */
  readonly extensions?: readonly string[];
  /** The only built-in extensions to load. By default there are about a hundred. */
  readonly builtIn?: readonly string[];
}

/** Installs the extension into a profile folder, and serves VS Code on a free loopback port behind a random token. */
export async function startEmbeddedVsCode(
  profile: string,
  vsix: string,
  { settings, keybindings, isTrusted, isInBrowser, args = [], extensions = [], builtIn }: ProfileOptions,
): Promise<EmbeddedVsCode> {
  const { node, main } = provideVsCode();
  const common = [
    main,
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
  writeJson(join(profile, 'data', 'data', 'Machine', 'settings.json'), settings);
  if (keybindings) writeJson(join(profile, 'data', 'data', 'User', 'keybindings.json'), keybindings);
  for (const folder of extensions) cpSync(folder, join(profile, 'extensions', basename(folder)), { recursive: true });
  await promisify(execFile)(node, [...common, '--install-extension', vsix], { env });
  if (isInBrowser) removeNodeEntryPoint(join(profile, 'extensions'));

  const token = randomUUID();
  const server = spawn(
    node,
    [
      ...common,
      '--host',
      '127.0.0.1',
      '--port',
      '0',
      '--connection-token',
      token,
      ...(isTrusted ? ['--disable-workspace-trust'] : []),
      ...(builtIn ? ['--builtin-extensions-dir', linkBuiltIn(builtIn, main, join(profile, 'built-in'))] : []),
      ...args,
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

function linkBuiltIn(names: readonly string[], main: string, folder: string): string {
  mkdirSync(folder, { recursive: true });
  for (const name of names) symlinkSync(join(main, '../../extensions', name), join(folder, name), 'junction');
  return folder;
}

/** VS Code prefers a server to the browser for as long as an extension can run there. */
function removeNodeEntryPoint(extensions: string): void {
  const folder = readdirSync(extensions).find((name) => name.startsWith('arboricx.'))!;
  const manifest = join(extensions, folder, 'package.json');
  writeJson(manifest, {
    ...(JSON.parse(readFileSync(manifest, 'utf8')) as object),
    main: undefined,
    extensionKind: undefined,
  });
}

function writeJson(path: string, value: object): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(value));
}
