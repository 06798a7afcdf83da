import type { Core } from './instance';
import { MODULE_START } from './layout';

/** Index 0 means that a template has no function. */
const FIRST_INDEX = 1;

/** Returns a function that compiles the templates which have become hot in this run since it was last called. */
export function compilerFor(core: Core): () => void {
  const { memory, table } = core;
  let next = FIRST_INDEX;
  return () => {
    for (let count; (count = core.writeBatch()) > 0; next += count) {
      if (next + count > table.length) table.grow(next + count);
      const bytes = new Uint8Array(memory.buffer, MODULE_START, core.moduleBytes());
      const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { m: { m: memory } });
      Object.values(exports).forEach((compiled, index) => table.set(next + index, compiled));
      core.adoptBatch(next, count);
    }
  };
}
