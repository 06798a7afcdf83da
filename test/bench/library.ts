import { buildSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { installInto } from '../support/consumer';
import { percentile, printRow } from './timing';

const CALLS = 5000;
const PAGE = `import { open } from 'arboricx';
  console.log(await (await open(await (await fetch('a')).arrayBuffer())).call('reverse', ['stressed'], { as: 'string' }));`;

/** A small call, and what a page loads to make one, through the package as it is installed. */
export async function benchLibrary(_: string[], scratch: string): Promise<void> {
  const folder = installInto(join(scratch, 'library'), { 'page.js': PAGE });
  const { open } = createRequire(join(folder, 'main.cjs'))('arboricx');
  const program = await open(readFileSync(join(folder, 'examples/lists.arboricx')));
  const times: number[] = [];
  for (let call = 0; call < CALLS; call++) {
    const started = performance.now();
    await program.call('reverse', ['stressed'], { as: 'string' });
    times.push(performance.now() - started);
  }
  printRow('milliseconds', ['median', '95th percentile']);
  printRow(
    'reverse "stressed"',
    [0.5, 0.95].map((share) => percentile(times, share).toFixed(3)),
  );

  printRow('a page, KB gzipped', ['loads']);
  for (const splitting of [true, false]) {
    const options = {
      absWorkingDir: folder,
      entryPoints: ['page.js'],
      outdir: 'out',
      bundle: true,
      minify: true,
      splitting,
    };
    const { metafile, outputFiles } = buildSync({ ...options, format: 'esm', metafile: true, write: false });
    const loaded = new Set(['out/page.js']);
    for (const path of loaded)
      for (const { kind, path: next } of metafile.outputs[path]!.imports)
        if (kind === 'import-statement') loaded.add(next);
    const sizes = [...loaded].map(
      (path) => gzipSync(outputFiles.find((file) => file.path === join(folder, path))!.contents).length,
    );
    printRow(splitting ? 'bundled with splitting' : 'bundled as one file', [
      (sizes.reduce((a, b) => a + b) / 1000).toFixed(1),
    ]);
  }
}
