import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CLI, medians, printRow, timed } from './timing';

const CORPUS = join(__dirname, '../fixtures/corpus/valid');

/** Arguments are further inputs to read. */
export function benchReading(inputs: string[], scratch: string): void {
  const list = join(scratch, 'list-of-100000.tree');
  writeFileSync(list, `root = [${Array.from({ length: 100_000 }, (_, i) => i).join(', ')}]`);
  printRow('source', ['words', 'seconds']);
  for (const input of [join(CORPUS, 'prelude.arboricx'), join(CORPUS, 'tree-of-2-pow-200.arboricx'), list, ...inputs]) {
    const bundle = join(scratch, `${basename(input)}.arboricx`);
    timed([process.execPath, CLI, 'pack', input, '-o', bundle]);
    const command = [process.execPath, CLI, 'source', bundle];
    const words =
      timed(command).stdout.match(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)'|--.*|[\p{L}\d_][\w.']*|△|\[\]/gu) ?? [];
    const count = words.filter((word) => !word.startsWith('--')).length;
    printRow(basename(input), [String(count), medians([{ command }], 3)[0]!.toFixed(1)]);
  }
}
