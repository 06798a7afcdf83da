import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { URI } from 'vscode-uri';
import { provideVsCode } from './vscode-release';

export interface EmbeddedVsCode {
  readonly process: ChildProcess;
  readonly port: number;
  urlFor(folder: string): string;
}

/** Installs the extension into a profile folder, and serves VS Code on a free loopback port behind a random token. */
export async function startEmbeddedVsCode(
  profile: string,
  vsix: string,
  { settings, keybindings, isTrusted }: { settings: object; keybindings?: object[]; isTrusted: boolean },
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
  await promisify(execFile)(node, [...common, '--install-extension', vsix], { env });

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

function writeJson(path: string, value: object): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(value));
}
