import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/files';
import { byte, isDirty } from './setup';

export const HELLO = new Uint8Array(readFileSync(join(ROOT, 'examples/hello.arboricx')));

export const changed = (editor) =>
  expect.poll(() => editor.locator('.hex .changed').evaluateAll((cells) => cells.map((cell) => cell.textContent)));

export async function press(bench, ...keys) {
  for (const key of keys) await bench.page.keyboard.press(key);
}

export async function openToEdit(bench, name) {
  const editor = await bench.open(name);
  await press(bench, 'F2');
  await editor.locator('.editing-badge').waitFor();
  return editor;
}

export async function editByte(bench, name, offset, digits) {
  const editor = await openToEdit(bench, name);
  await byte(editor, offset).click();
  await bench.page.keyboard.type(digits);
  await isDirty(bench, name).toBe(true);
  return editor;
}
