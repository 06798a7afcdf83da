import { buildSync } from 'esbuild';
import { join } from 'node:path';
import { CACHE, ROOT } from '../../scripts/paths';

export const WORKSPACE_FILES = {
  'id.arboricx': join(ROOT, 'test/fixtures/corpus/valid/id.arboricx'),
  'partial.arboricx': join(ROOT, 'test/fixtures/corpus/invalid/closure-partial.arboricx'),
};

/** Returns the path of the suite as a module that the extension host can load. */
export function buildSuite() {
  const outfile = join(CACHE, 'host-suite.js');
  buildSync({
    entryPoints: [join(__dirname, 'suite.ts')],
    outfile,
    bundle: true,
    platform: 'node',
    external: ['vscode'],
  });
  return outfile;
}
