import { build, type BuildOptions } from 'esbuild';
import { chmodSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { STANDARD_FILE_NAME, STANDARD_TEXT } from '../shared/languages/tree/standard';
import { buildLibrary } from './build-library';
import { buildWasm } from './build-wasm';
import { bundleForNode } from './bundle-node';
import { thirdPartyNotices } from './notices';
import { DIST, ROOT } from './paths';

async function main(): Promise<void> {
  await buildWasm();
  const isDebug = process.argv.includes('--debug');
  const options: BuildOptions = {
    absWorkingDir: ROOT,
    outdir: DIST,
    bundle: true,
    minify: !isDebug,
    sourcemap: isDebug,
    logLevel: 'warning',
  };
  const metafiles = await bundleForNode(
    {
      arboricx: 'server/cli/main.ts',
      worker: 'server/node/worker.ts',
      extension: 'client/extension.ts',
      library: 'shared/index.ts',
    },
    options,
  );
  // The scripts of an earlier build would be packaged too. Others stay in place, as a running server may load them.
  const written = new Set(metafiles.flatMap(({ outputs }) => Object.keys(outputs).map((path) => basename(path))));
  for (const name of readdirSync(DIST)) if (/\.js(\.|$)/.test(name) && !written.has(name)) rmSync(join(DIST, name));
  metafiles.push(await buildLibrary(options));
  const webview = await build({
    ...options,
    entryPoints: ['client/webview/main.tsx'],
    outdir: join(DIST, 'webview'),
    // The oldest VS Code's Electron, and the browsers of its time. For these the CSS gets prefixes.
    target: ['chrome132', 'firefox128', 'safari17'],
    sourcemap: isDebug && 'inline',
    loader: { '.ttf': 'file' },
    metafile: true,
  });
  // A browser loads each script whole, and cannot ask for another.
  const inBrowser = { ...options, outdir: join(DIST, 'browser'), target: 'es2023', metafile: true } as const;
  const browser = await Promise.all([
    build({ ...inBrowser, entryPoints: ['client/extension.ts'], format: 'cjs', external: ['vscode'] }),
    build({ ...inBrowser, entryPoints: ['server/browser/server.ts', 'server/browser/worker.ts'] }),
  ]);
  const examples = readdirSync(join(ROOT, 'examples')).filter((name) => /\.(arboricx|tree)$/.test(name));
  writeFileSync(join(DIST, 'examples.txt'), examples.sort().join('\n'));
  // Go to Definition opens it. It is read-only, since a change to it would have no effect.
  rmSync(join(DIST, STANDARD_FILE_NAME), { force: true });
  writeFileSync(join(DIST, STANDARD_FILE_NAME), STANDARD_TEXT, { mode: 0o444 });
  chmodSync(join(DIST, 'arboricx.js'), 0o755);
  writeFileSync(
    join(DIST, 'THIRD-PARTY-NOTICES.txt'),
    thirdPartyNotices([...metafiles, ...[webview, ...browser].map(({ metafile }) => metafile)]),
  );
}

void main();
