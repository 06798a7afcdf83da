import { existsSync, readFileSync } from 'node:fs';
import { wrap } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

type ModuleFunction = (exports: object, require: unknown, module: object, file: string, folder: string) => void;

/** It holds a copy of the source, since V8 would take it for any source of the same length, and then V8's bytecode. */
export const codeCacheOf = (file: string) => `${file}.cache`;

export function scriptOf(file: string, source: Buffer, cachedData?: Buffer): Script {
  return new Script(wrap(source.toString()), { filename: file, cachedData });
}

/**
 * The exports of a built file in this one's folder, loaded with the bytecode that the build left, or undefined if there is
 * none. Compiling is most of what a short command does. Another version of Node ignores the bytecode, and compiles.
 */
export function requireCached(file: string): unknown {
  if (!existsSync(codeCacheOf(file))) return undefined;
  const source = readFileSync(file);
  const cache = readFileSync(codeCacheOf(file));
  if (!source.equals(cache.subarray(0, source.length))) return undefined;
  const module = { exports: {} };
  const define = scriptOf(file, source, cache.subarray(source.length)).runInThisContext() as ModuleFunction;
  define(module.exports, require, module, file, dirname(file));
  return module.exports;
}
