import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect } from 'vitest';
import { CACHE } from '../../scripts/paths';
import { Workbench } from '../support/workbench';

/** The variable moves every test to the browser's extension host. `bench` is the VS Code that was started last. */
export const host = { isInBrowser: process.env.EXTENSION_HOST === 'browser', bench: undefined };

/**
 * One VS Code for the tests of a file. A failed test leaves a screenshot in .cache/failures. A test fails if it leaves a
 * file changed or with unsaved edits, unless it has named that file to `bench.mayChange`.
 */
export function useWorkbench(files, options = undefined) {
  const shared = joint ?? useWindow(files, options);
  if (joint) {
    Object.assign(joint.files, files);
    Object.assign(joint.settings, options?.settings);
    beforeAll(() => Object.entries(files).forEach(([name, content]) => shared.bench.write(name, content)));
  }
  afterEach(async ({ task }) => {
    const { bench } = shared;
    if (task.result?.state === 'fail') {
      mkdirSync(join(CACHE, 'failures'), { recursive: true });
      await bench.page.screenshot({
        path: join(CACHE, 'failures', `${task.name.replace(/\W+/g, '-').slice(0, 80)}.png`),
      });
    }
    await bench.closeAll();
    const violations = bench.guard.violations();
    bench.guard.reset();
    expect(violations, 'files that the test did not name to bench.mayChange').toEqual([]);
  });
  return () => shared.bench;
}

/** The window for all that is being collected, if there is one. */
let joint;

/** Groups whose tests share one VS Code, which has the files and settings of all. Each finds its own files as new. */
export function describeInOneWindow(title, groups) {
  describe(title, () => {
    const [files, settings] = [{}, {}];
    const options = {
      settings,
      // A row of the Explorer that is out of sight cannot be found.
      get viewport() {
        return { width: 1400, height: Math.max(900, 300 + 22 * Object.keys(files).length) };
      },
    };
    const window = Object.assign(useWindow(files, options), { files, settings });
    for (const [name, collect] of Object.entries(groups)) {
      describe(name, async () => {
        joint = window;
        await collect();
        joint = undefined;
      });
    }
  });
}

function useWindow(files, options) {
  const window = { bench: undefined };
  beforeAll(async () => {
    host.bench = window.bench = await Workbench.start(files, {
      isLean: true,
      ...options,
      isInBrowser: host.isInBrowser,
    });
  });
  afterAll(() => window.bench?.stop());
  return window;
}

/** Waits for an element to have this text, or text that matches. */
export function shows(locator, text) {
  return expect.poll(() => locator.first().innerText({ timeout: 1000 })).toMatch(text);
}

export const byte = (editor, offset) => editor.locator(`#byte-${offset}`);
export const selectedField = (editor) => editor.locator('.tree-row[aria-selected=true] .name');
export const reading = (editor, label) => editor.locator(`[data-reading="${label}"]`);
export const stored = (bench, name) => new Uint8Array(readFileSync(bench.path(name)));
export const isDirty = (bench, name) =>
  expect.poll(async () => /\bdirty\b/.test(await bench.tab(name).first().getAttribute('class')));

export function selectionIs(bench, offset, length = 1) {
  const selected = length > 1 ? `, ${length.toLocaleString('en-US')} bytes selected` : '';
  return expect.poll(() => bench.status()).toBe(`Offset 0x${offset.toString(16)} (${offset})${selected}`);
}

export async function goTo(bench, query) {
  await bench.page.keyboard.press('Control+g');
  await bench.quickInput.getByPlaceholder(/Go to an offset/).fill(query);
  await bench.page.keyboard.press('Enter');
  await bench.quickInput.waitFor({ state: 'hidden' });
}

export async function evaluate(editor, expression) {
  await editor.getByRole('tab', { name: 'Evaluate' }).click();
  await editor.getByRole('combobox', { name: 'Expression' }).fill(expression);
  await editor.getByRole('combobox', { name: 'Expression' }).press('Enter');
}
