import { join } from 'node:path';
import type { Frame } from 'playwright-core';
import { ROOT } from '../../scripts/paths';
import { largeBundle } from '../support/large-bundles';
import { Workbench } from '../support/workbench';
import { percentile, printRow } from './timing';

const SAMPLES = 100;
/** How long the pointer rests before the editor shows a card, as in client/webview/parts/hover.tsx. */
const HOVER_REST_MS = 300;

/** Runs in the webview: the milliseconds from the next such event until a frame in which the condition holds. */
export const latencyOf = (event: string, condition: string) => `
  window.latency = new Promise((resolve) => addEventListener('${event}', ({ timeStamp }) => {
    const look = () => (${condition} ? resolve(performance.now() - timeStamp) : requestAnimationFrame(look));
    requestAnimationFrame(look);
  }, { once: true, capture: true })), null`;
const FIRST_OFFSET = `document.querySelector('[role=gridcell]').dataset.offset`;
const HAS_ALL_BYTES = `!document.querySelector('[role=grid]').querySelector('.hex .cell:not([class*=kind-])')`;

/** Runs in each frame, and notes when each stage of opening is reached. Polling from outside would slow the opening. */
const NOTE_STAGES = `
  const stages = [
    () => document.title === 'Arboricx',
    () => document.querySelector('#byte-0')?.textContent === '41' && document.querySelector('.tree-row'),
    () => document.querySelector('h1')?.textContent === 'Valid',
  ];
  window.reached = [];
  const timer = parent !== top && setInterval(() => {
    while (stages[reached.length]?.()) reached.push(Date.now());
    if (reached.length === stages.length) clearInterval(timer);
  }, 10);`;

async function open(bench: Workbench, name: string, label: string): Promise<Frame> {
  await bench.explorerEntry(name).hover();
  const started = Date.now();
  await bench.page.mouse.down();
  await bench.page.mouse.up();
  await bench.page.waitForTimeout(5000);
  const editor: Frame = await bench.editor();
  printRow(
    label,
    (await editor.evaluate<number[]>('reached')).map((time) => String(time - started)),
  );
  return editor;
}

/** Each sample turns the wheel a notch, jumps to bytes that the webview does not hold, and hovers a hash there. */
async function scrollAndHover({ page }: Workbench, editor: Frame): Promise<void> {
  const scrolls: number[] = [];
  const jumps: number[] = [];
  const hovers: number[] = [];
  const grid = (await editor.getByRole('grid').boundingBox())!;
  const scroll = async (pixels: number): Promise<number> => {
    const before = await editor.evaluate(FIRST_OFFSET);
    await editor.evaluate(latencyOf('wheel', `${FIRST_OFFSET} !== '${before}' && ${HAS_ALL_BYTES}`));
    await page.mouse.wheel(0, pixels);
    return editor.evaluate('latency');
  };
  for (let sample = 0; sample < SAMPLES; sample++) {
    await page.mouse.move(grid.x + 20, grid.y + 10);
    scrolls.push(await scroll(120));
    jumps.push(await scroll(1_000_000));
    await editor.evaluate(latencyOf('pointerover', `document.querySelector('[role=tooltip]')`));
    await page.mouse.move(grid.x + 200, grid.y + 100);
    hovers.push((await editor.evaluate<number>('latency')) - HOVER_REST_MS);
  }
  printRow('milliseconds', ['median', '95th percentile']);
  for (const [name, times] of Object.entries({ 'scroll a notch': scrolls, 'jump far': jumps, hover: hovers }))
    printRow(name, [percentile(times, 0.5).toFixed(0), percentile(times, 0.95).toFixed(0)]);
}

/** The webview shares its process, and so this heap, with the rest of the window. */
async function heapMegabytes({ page }: Workbench): Promise<string> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  return ((usedSize + backingStorageSize) / 1e6).toFixed(1);
}

export async function benchEditor(): Promise<void> {
  const files = { 'small.arboricx': join(ROOT, 'examples/lists.arboricx'), 'large.arboricx': largeBundle(1_000_000) };
  const bench = await Workbench.start(files);
  try {
    await bench.page.addInitScript(NOTE_STAGES);
    // VS Code is busy with its own start for a while.
    await bench.page.waitForTimeout(10_000);
    printRow('open, milliseconds', ['our page starts', 'first bytes', 'verified']);
    await open(bench, 'large.arboricx', 'large, starting the server');
    await bench.closeAll();
    await open(bench, 'small.arboricx', 'small');
    const smallHeap = await heapMegabytes(bench);
    await bench.closeAll();
    await scrollAndHover(bench, await open(bench, 'large.arboricx', 'large'));
    printRow('heap of the window, MB', ['small', 'large']);
    printRow('', [smallHeap, await heapMegabytes(bench)]);
  } finally {
    await bench.stop();
  }
}
