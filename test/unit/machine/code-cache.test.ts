import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { buildCodeCache } from '../../../scripts/build-code-cache';
import { codeCacheOf, requireCached, scriptOf } from '../../../server/node/code-cache';

it('loads a file with its bytecode, and never with that of another text or another Node', () => {
  const folder = mkdtempSync(join(tmpdir(), 'arboricx-cache-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'command.js');
  const source = Buffer.from('exports.answer = () => 42;');
  writeFileSync(file, source);
  expect(requireCached(file)).toBeUndefined();

  buildCodeCache(file);
  const bytecode = readFileSync(codeCacheOf(file)).subarray(source.length);
  expect(scriptOf(file, source, bytecode).cachedDataRejected).toBe(false);
  expect(requireCached(file).answer()).toBe(42);

  writeFileSync(codeCacheOf(file), Buffer.concat([source, Buffer.alloc(100)]));
  expect(requireCached(file).answer()).toBe(42);

  buildCodeCache(file);
  writeFileSync(file, 'exports.answer = () => 43;');
  expect(requireCached(file)).toBeUndefined();
});
