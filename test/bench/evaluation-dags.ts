import { readFileSync } from 'node:fs';
import { parse } from 'node:path';

const TEST_LABEL = ':test.';
const LEAF = 0;

/**
 * The programs in a .dag file, each with a function that gives its text: one for each `:test.` label, with only the
 * lines that it needs, or the whole file if it has none.
 */
export function programsInDag(file: string): [string, () => string][] {
  const text = readFileSync(file, 'utf8');
  const nodes = new Map([['△', LEAF]]);
  const applications: number[][] = [[]];
  const tests = new Map<string, number>();
  for (const line of text.split('\n')) {
    const [name, ...words] = line.trim().split(/\s+/);
    if (words.length === 0) continue;
    const parts = words.map((word) => nodes.get(word) ?? unbound(word));
    nodes.set(name!, parts.length === 1 ? parts[0]! : applications.push(parts) - 1);
    if (name!.startsWith(TEST_LABEL)) tests.set(name!.slice(TEST_LABEL.length), nodes.get(name!)!);
  }
  if (tests.size === 0) return [[parse(file).name, () => text]];
  return [...tests].map(([name, root]) => [name, () => textOf(applications, root)]);

  function unbound(word: string): never {
    throw new Error(`${file} does not bind ${word}. Link it first.`);
  }
}

function textOf(applications: number[][], root: number): string {
  const needed = new Set([root]);
  for (const node of needed) for (const part of applications[node]!) needed.add(part);
  needed.delete(LEAF);
  const lines = [...needed].sort((a, b) => a - b).map((node) => [node, ...applications[node]!]);
  return [...lines, [root]].map((line) => `${line.map((node) => node || '△').join(' ')}\n`).join('');
}
