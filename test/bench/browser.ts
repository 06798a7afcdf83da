import { renameSync } from 'node:fs';
import type { Frame } from 'playwright-core';
import { largeBundle } from '../support/large-bundles';
import { Workbench } from '../support/workbench';
import { latencyOf } from './editor';
import { PRELUDE } from './evaluation-workloads';
import { percentile, printRow } from './timing';

const RUNS = 3;
const EXPRESSIONS = ['add 1 2', 'factorial 400'];
const BUNDLES = { '10,000 nodes': 10_000, '1,000,000 nodes': 1_000_000 };
const IS_DONE = `document.querySelector('.outcome[aria-busy=false] .result:not([data-seen])')`;

const NOTE_VALID = `
  window.validAt = new Promise((resolve) => {
    let read;
    const timer = setInterval(() => {
      const verdict = document.querySelector('h1')?.textContent;
      if (verdict !== 'Invalid') read ??= Date.now();
      if (verdict !== 'Valid') return;
      clearInterval(timer);
      resolve([read, Date.now()]);
    }, 10);
  }), null`;

type Times = Map<string, number[]>;

/** From rewriting the open file until it is read, and from then until it is valid. That leaves out making the editor. */
async function verify(bench: Workbench, editor: Frame, name: string, bytes: Uint8Array): Promise<number[]> {
  bench.write(name, new Uint8Array());
  await editor.locator('h1', { hasText: 'Invalid' }).waitFor();
  await editor.evaluate(NOTE_VALID);
  bench.write(`${name}.new`, bytes);
  const started = Date.now();
  renameSync(bench.path(`${name}.new`), bench.path(name));
  const [read, valid] = await editor.evaluate<[number, number]>('validAt');
  return [read - started, valid - read];
}

async function evaluate(editor: Frame, expression: string): Promise<number> {
  await editor.getByRole('tab', { name: 'Evaluate' }).click();
  const line = editor.getByRole('combobox', { name: 'Expression' });
  await line.fill(`${expression} `);
  await editor.evaluate(`document.querySelector('.result')?.setAttribute('data-seen', '')`);
  await editor.evaluate(latencyOf('keydown', IS_DONE));
  await line.press('Enter');
  return editor.evaluate('latency');
}

async function measure(isInBrowser: boolean): Promise<Times> {
  const times: Times = new Map();
  const sample = async (name: string, run: () => Promise<number>) => {
    times.set(name, []);
    for (let i = 0; i < RUNS; i++) times.get(name)!.push(await run());
  };
  const bench = await Workbench.start({ 'a.arboricx': PRELUDE }, { isInBrowser });
  try {
    const editor: Frame = await bench.open('a.arboricx');
    for (const expression of EXPRESSIONS) await sample(`evaluate ${expression}`, () => evaluate(editor, expression));
    for (const [name, count] of Object.entries(BUNDLES)) {
      const bytes = largeBundle(count);
      const runs: number[][] = [];
      for (let i = 0; i < RUNS; i++) runs.push(await verify(bench, editor, 'a.arboricx', bytes));
      for (const [index, stage] of ['read', 'verify'].entries())
        times.set(
          `${stage} ${name}`,
          runs.map((run) => run[index]!),
        );
    }
    await sample('  then evaluate △ in it', () => evaluate(editor, '△'));
  } finally {
    await bench.stop();
  }
  return times;
}

export async function benchBrowser(): Promise<void> {
  const [node, browser] = [await measure(false), await measure(true)];
  printRow('milliseconds', ['Node', 'browser']);
  for (const name of node.keys())
    printRow(
      name,
      [node, browser].map((times) => percentile(times.get(name)!, 0.5).toFixed(0)),
    );
}
