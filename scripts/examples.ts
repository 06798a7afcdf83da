import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIST, ROOT } from './paths';

export const EXAMPLES = join(ROOT, 'examples');

const DESCRIPTIONS = {
  hello: 'A first bundle, small enough to read whole. Try: not true',
  arithmetic: 'Whole numbers of any size. Try: factorial 30',
  lists: 'Lists and strings, endless ones too. Try: reverse "stressed"',
  picture: 'Paints any value as a plant, in SVG. Try: draw "Hello, world"',
  indexed: 'In the layout that tricu writes. Try: first! ["tree", "leaf"]',
};
const INDEXED_MODEL = join(ROOT, 'test/fixtures/dialects/valid/indexed.arboricx');

/** Packs the sources in examples/ into `folder`, with the built command line. */
export function packExamples(folder: string): void {
  for (const [name, description] of Object.entries(DESCRIPTIONS)) {
    const files = [join(EXAMPLES, `${name}.tree`), '-o', join(folder, `${name}.arboricx`)];
    const metadata = ['--package', name, '--version', '1.0.0', '--description', description];
    const layout = name === 'indexed' ? ['--like', INDEXED_MODEL] : [];
    execFileSync(process.execPath, [join(DIST, 'arboricx.js'), 'pack', ...files, ...metadata, ...layout]);
  }
  // A canonical bundle ends with its last node, so this bit is in that node's payload.
  const damaged = readFileSync(join(folder, 'hello.arboricx'));
  damaged[damaged.length - 1]! ^= 1;
  writeFileSync(join(folder, 'damaged.arboricx'), damaged);
}
