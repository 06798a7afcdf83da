import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { ROOT } from '../../scripts/paths';
import { programsInDag } from './evaluation-dags';
import { CLI } from './timing';

export const PRELUDE = join(ROOT, 'test/fixtures/corpus/valid/prelude.arboricx');
const PRELUDE_SOURCE = join(ROOT, 'test/fixtures/corpus/prelude.tree');
const OWN_FOLDER = join(ROOT, 'test/bench/workloads');

/** Either a program and its arguments in ternary, with that program as a bundle, or a .dag file that ends in a value. */
export type Workload =
  | { readonly trees: readonly string[]; readonly bundle: string; readonly args: readonly string[] }
  | { readonly dag: string };

/** A name, and how to prepare its workload. The files of one are overwritten by the next. */
export type NamedWorkload = [string, () => Workload];

/** An argument on a command line may not be much longer. */
const MAX_ARGUMENT_LENGTH = 100_000;

export function arboricx(...args: string[]): string {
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

function ternaryWorkload(trees: string[], scratch: string): Workload {
  const bundle = join(scratch, 'program.arboricx');
  const fileOf = (tree: string, name: string) => {
    writeFileSync(join(scratch, name), tree);
    return join(scratch, name);
  };
  arboricx('pack', fileOf(trees[0]!, 'program.ternary'), '-o', bundle);
  const args = trees.slice(1).flatMap((tree, index) => {
    if (tree.length <= MAX_ARGUMENT_LENGTH) return `0t${tree}`;
    return [`input${index}`, '--with', fileOf(`input${index} = 0t${tree}`, `input${index}.tree`)];
  });
  return { trees, bundle, args };
}

function workloadsIn(file: string, scratch: string): NamedWorkload[] {
  if (!file.endsWith('.dag')) return [[parse(file).name, () => ternaryWorkload(treesOf(file, scratch), scratch)]];
  const dag = join(scratch, 'workload.dag');
  return programsInDag(file).map(([name, makeText]) => [
    name,
    () => {
      writeFileSync(dag, makeText());
      return { dag };
    },
  ]);
}

/** The prelude's programs, those in workloads/, and those in the files and folders at `paths`. */
export function listWorkloads(paths: readonly string[], scratch: string): NamedWorkload[] {
  const files = [OWN_FOLDER, ...paths].flatMap((path) =>
    statSync(path).isDirectory()
      ? readdirSync(path)
          .sort()
          .map((name) => join(path, name))
      : path,
  );
  return [
    ...preludeTrees().map(([name, makeTrees]): NamedWorkload => [name, () => ternaryWorkload(makeTrees(), scratch)]),
    ...files.flatMap((file) => workloadsIn(file, scratch)),
  ];
}
