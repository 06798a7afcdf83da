import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');

export const fixturePath = (name) => join(ROOT, 'test/fixtures', name);
export const fixture = (name) => new Uint8Array(readFileSync(fixturePath(name)));
export const corpusPath = (name) => fixturePath(`corpus/${name}.arboricx`);
export const corpus = (name) => fixture(`corpus/${name}.arboricx`);
export const dialect = (name) => fixture(`dialects/${name.includes('.') ? name : `${name}.arboricx`}`);

/** A folder that goes when the test ends. Its name has the characters that break careless paths and URIs. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'arboricx é #')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
