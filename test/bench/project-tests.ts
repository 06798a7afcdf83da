import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { connect, uriOf } from '../support/lsp';
import { CLI, percentile, printRow, timed } from './timing';

const EDITS = 5;

/** `ROOT [FILE…]`: all tests of a LambAda project, and those of each file after an edit of its first definition. */
export async function benchProjectTests([root, ...files]: string[]): Promise<void> {
  if (root === undefined) return console.log('tests: give the root of a LambAda project to measure it.');
  const { seconds, stdout } = timed([process.execPath, CLI, 'test', root], '', 600);
  printRow('arboricx test', [`${seconds.toFixed(1)} s`, ` ${stdout.trim().split('\n').at(-1)!}`]);

  printRow('milliseconds after an edit', ['tests', 'median']);
  const client = await connect({ folder: dirname(resolve(root)) });
  let results = 0;
  client.connection.onNotification('arboricx/testResult', () => void results++);
  for (const file of files) {
    const uri = uriOf(resolve(file));
    let text = readFileSync(file, 'utf8');
    await client.open(uri, text, 'lambada');
    const times = [];
    for (let version = 2; version <= 2 + EDITS; version++) {
      text = text.replace(/^([a-z]\S*) =/m, '$1 = (\\x x) $');
      const started = performance.now();
      await client.notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges: [{ text }] });
      const listed = await client.ask('listTests', { known: {}, hasMoved: false });
      const tests = listed.find((found) => found.uri === uri).tests.map(({ id }) => ({ uri, id }));
      results = 0;
      await client.ask('runTests', { run: version, tests });
      times.push(performance.now() - started);
    }
    // The first run also reads the project, and compiles what the tests use.
    printRow(file.slice(-30), [String(results), percentile(times.slice(1), 0.5).toFixed(0)]);
  }
  client.stop();
}
