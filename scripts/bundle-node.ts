import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';
import { relative } from 'node:path';
import { ROOT } from './paths';

/**
 * Bundles Node programs as CommonJS, which starts faster than ES modules. esbuild splits only the latter, so each
 * `import()` in our own source is made a file of its own here.
 */
export async function bundleForNode(entries: Record<string, string>, options: BuildOptions): Promise<Metafile[]> {
  const known = new Map<string, string>();
  const metafiles: Metafile[] = [];
  for (let pending = entries; Object.keys(pending).length > 0;) {
    const found: Record<string, string> = {};
    const lazyFiles: Plugin = {
      name: 'lazy-files',
      setup(bundler) {
        bundler.onResolve({ filter: /^\./ }, async ({ kind, path, resolveDir }) => {
          if (kind !== 'dynamic-import' || relative(ROOT, resolveDir).includes('node_modules')) return undefined;
          const source = (await bundler.resolve(path, { resolveDir, kind: 'import-statement' })).path;
          const name = fileNameFor(source);
          if (!known.has(name)) known.set(name, (found[name] = source));
          return { path: `./${name}.js`, external: true };
        });
      },
    };
    const { metafile } = await build({
      ...options,
      entryPoints: pending,
      platform: 'node',
      target: 'node20.19',
      format: 'cjs',
      mainFields: ['module', 'main'],
      external: ['vscode'],
      supported: { 'dynamic-import': false },
      plugins: [lazyFiles],
      metafile: true,
    });
    metafiles.push(metafile);
    pending = found;
  }
  return metafiles;
}

/** shared/formats/escx/index.ts becomes formats-escx. */
function fileNameFor(source: string): string {
  return relative(ROOT, source)
    .replace(/([\\/]index)?\.ts$/, '')
    .split(/[\\/]/)
    .slice(1)
    .join('-');
}
