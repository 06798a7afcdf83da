import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../scripts/examples';
import { SAMPLE, writeBundle } from '../support/faulty-writer';
import { corpusPath, fixturePath } from '../support/files';
import { open } from '../support/packing';
import { evaluate, goTo, isDirty, reading, selectionIs, shows, stored, useWorkbench } from './setup';

const workbench = useWorkbench({
  'indexed.arboricx': join(EXAMPLES, 'indexed.arboricx'),
  'early.tri.bundle': fixturePath('dialects/valid/json.tri.bundle'),
  'short.arboricx': corpusPath('invalid/node-count-short'),
  'mistaken.arboricx': writeBundle(SAMPLE, { little: ['integer'], separator: '' }),
});

test('an indexed bundle says what it is, runs, and converts to 1.0', async () => {
  const bench = workbench();
  const editor = await bench.open('indexed.arboricx');
  await shows(editor.locator('.summary'), /Valid.*version 1\.1, indexed.*SHA-256: [0-9a-f]{64}/s);
  await goTo(bench, 'empty?');
  await editor.getByRole('tab', { name: 'Details' }).click();
  await shows(editor.locator('.details'), /Index.*Computed hash/s);
  await evaluate(editor, 'first! []');
  await shows(reading(editor, 'failure'), 'failure: code 404');

  bench.mayChange('indexed-1.0.arboricx');
  await bench.command('Arboricx: Convert Bundle…');
  await bench.pick('Version 1.0');
  await bench.choosePath('indexed-1.0.arboricx');
  await bench.tab('indexed-1.0.arboricx').waitFor();
  expect((await open(stored(bench, 'indexed-1.0.arboricx'))).dialect.id).toBe('1.0');
});

test('a bundle of an earlier layout opens by its name, and runs', async () => {
  const editor = await workbench().open('early.tri.bundle');
  await shows(editor.locator('.headline'), /Valid.*Arborix layout, JSON manifest/s);
  await evaluate(editor, 'id answer');
  await shows(reading(editor, 'number'), '42');
});

test('a finding that knows the right value leads to the field and sets it', async () => {
  const bench = workbench();
  bench.mayChange('short.arboricx');
  const editor = await bench.open('short.arboricx');
  await editor.getByRole('button', { name: 'Show the field at 0x2ee' }).click();
  await selectionIs(bench, 750, 8);
  await editor.getByRole('button', { name: 'Set the count to 14' }).click();
  await bench.dialog.getByRole('button', { name: 'Set the count to 14' }).click();
  await shows(editor.locator('.headline'), /^\s*Valid/);
  await isDirty(bench, 'short.arboricx').toBe(true);
});

test("a writer's mistakes lead the summary and the problems, and can be corrected", async () => {
  const bench = workbench();
  bench.mayChange('mistaken.arboricx');
  const editor = await bench.open('mistaken.arboricx');
  await shows(editor.locator('.summary'), /Invalid[^]*every integer little-endian[^]*without the separator/);
  await shows(editor.locator('.problems'), /^\s*The writer stores every[^]*errors follow from these causes/);
  await selectionIs(bench, 8, 2);
  await bench.command('View: Focus Problems (Errors, Warnings, Infos)');
  await shows(bench.page.locator('.markers-panel'), /little-endian[^]*separator[^]*errors follow/);
  await editor.getByRole('button', { name: "Correct the Writer's Mistakes" }).click();
  await bench.dialog.getByRole('button', { name: "Correct the Writer's Mistakes" }).click();
  await shows(editor.locator('.headline'), /^\s*Valid/);
});
