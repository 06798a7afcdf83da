import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect, uriOf } from '../support/lsp';
import { CLI, medians, percentile, printRow } from './timing';

const EDITS = 30;
const PAUSE_MS = 300;

/** Small functions, each of which uses the one before. */
const chain = (count: number, name = 'f', first = '\\x. x') =>
  Array.from(
    { length: count },
    (_, i) => `${name}${i} = ${i === 0 ? first : `\\x y. if y then △ (${name}${i - 1} x y) ${i} else x`}\n`,
  ).join('');

const PROJECTS: Record<string, Record<string, string>> = {
  '1,000 definitions': { 'main.tree': `${chain(1000)}last = f999` },
  '10,000 definitions': { 'main.tree': `${chain(10_000)}last = f9999` },
  '200 modules of 20': {
    'main.tree': 'last = m199_19',
    ...Object.fromEntries(
      Array.from({ length: 200 }, (_, i) => [`m${i}.tree`, chain(20, `m${i}_`, i === 0 ? '△' : `m${i - 1}_19`)]),
    ),
  },
};

/** From an edit of the last line to the answer about its name. */
export async function benchEditing(_: string[], scratch: string): Promise<void> {
  printRow('milliseconds after an edit', ['hover, median', 'hover, 95th', 'complete, median', 'complete, 95th']);
  for (const [title, files] of Object.entries(PROJECTS)) {
    const folder = join(scratch, title);
    mkdirSync(folder);
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const client = await connect({ folder });
    const uri = uriOf(join(folder, 'main.tree'));
    await client.open(uri, files['main.tree'], 'tree-calculus');
    const line = files['main.tree']!.split('\n').length - 1;
    const end = { line, character: 1000 };
    let version = 1;
    const cells = [];
    for (const request of ['hover', 'completion']) {
      const times = [];
      for (let edit = 0; edit < EDITS; edit++) {
        await new Promise((resume) => setTimeout(resume, version === 1 ? 10 * PAUSE_MS : PAUSE_MS));
        const started = performance.now();
        const contentChanges = [{ range: { start: end, end }, text: ' 1' }];
        await client.notify('textDocument/didChange', { textDocument: { uri, version: ++version }, contentChanges });
        if (!(await client.document(request, uri, { position: { line, character: 9 } })))
          throw new Error(`No ${request}.`);
        times.push(performance.now() - started);
      }
      cells.push(...[0.5, 0.95].map((share) => percentile(times, share).toFixed(0)));
    }
    printRow(title, cells);
    client.stop();
  }
}

export function benchPacking(_: string[], scratch: string): void {
  printRow('exports in a chain', ['seconds']);
  for (const count of [800, 8000, 32_000]) {
    const source = join(scratch, 'chain.tree');
    writeFileSync(source, chain(count));
    const [seconds] = medians(
      [{ command: [process.execPath, CLI, 'pack', source, '-o', join(scratch, 'chain.arboricx')] }],
      3,
    );
    printRow(String(count), [seconds!.toFixed(2)]);
  }
}
