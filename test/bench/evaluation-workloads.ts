import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { ROOT } from '../../scripts/paths';
import { CLI } from './timing';

export const PRELUDE = join(ROOT, 'test/fixtures/corpus/valid/prelude.arboricx');
const PRELUDE_SOURCE = join(ROOT, 'test/fixtures/corpus/prelude.tree');
const OWN_FOLDER = join(ROOT, 'test/bench/workloads');

/** A program and its arguments in ternary, and a bundle whose default export is that program. */
export interface Workload {
  readonly name: string;
  readonly trees: readonly string[];
  readonly bundle: string;
}

function arboricx(...args: string[]): string {
  return execFileSync(process.execPath, [CLI, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 }).trim();
}

const exportOf = (bundle: string, name: string, ...args: string[]) =>
  arboricx('eval', bundle, '--format', 'ternary', '--export', name, ...args);

function scrambled(count: number): string {
  let state = 1;
  return JSON.stringify(Array.from({ length: count }, () => (state = (state * 48_271) % 2_147_483_647) % 100_000));
}

function preludeTrees(): [string, () => string[]][] {
  const inputs = { fib: '22', factorial: '100', sort: scrambled(700) };
  return Object.entries(inputs).map(([name, input]) => [
    name,
    () => [exportOf(PRELUDE, name), exportOf(PRELUDE, 'id', input)],
  ]);
}

/** A .tree file may use the prelude, and defines `program` and `input`. Any other file has a ternary tree a line. */
function treesOf(file: string, scratch: string): string[] {
  const text = readFileSync(file, 'utf8');
  if (!file.endsWith('.tree')) return text.trim().split(/\s+/);
  const source = join(scratch, 'source.tree');
  const bundle = join(scratch, 'source.arboricx');
  writeFileSync(source, `${readFileSync(PRELUDE_SOURCE, 'utf8')}\n${text}`);
  arboricx('pack', source, '-o', bundle);
  return [exportOf(bundle, 'program'), exportOf(bundle, 'input')];
}

/** The prelude's programs, those in workloads/ and those in `folders`, as far as their names match. */
export function prepareWorkloads(folders: readonly string[], only: RegExp, scratch: string): Workload[] {
  const files = [OWN_FOLDER, ...folders].flatMap((folder) =>
    readdirSync(folder)
      .sort()
      .map((name) => join(folder, name)),
  );
  const fromFiles = files.map((file): [string, () => string[]] => [parse(file).name, () => treesOf(file, scratch)]);
  return [...preludeTrees(), ...fromFiles]
    .filter(([name]) => only.test(name))
    .map(([name, makeTrees], index) => {
      const trees = makeTrees();
      const source = join(scratch, 'program.ternary');
      const bundle = join(scratch, `${index}.arboricx`);
      writeFileSync(source, trees[0]!);
      arboricx('pack', source, '-o', bundle);
      return { name, trees, bundle };
    });
}
