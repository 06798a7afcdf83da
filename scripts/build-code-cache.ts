import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { codeCacheOf, scriptOf } from '../server/node/code-cache';

/** Compiles every function of a built file, and leaves the bytecode for `requireCached`. */
export function buildCodeCache(file: string): void {
  const source = readFileSync(file);
  setFlagsFromString('--no-lazy');
  const script = scriptOf(file, source);
  // Bytecode is accepted only under the flags that it was saved with.
  setFlagsFromString('--lazy');
  // A command that runs at the same time must never read half a file.
  const partial = `${codeCacheOf(file)}.${process.pid}`;
  writeFileSync(partial, Buffer.concat([source, script.createCachedData()]));
  renameSync(partial, codeCacheOf(file));
}
