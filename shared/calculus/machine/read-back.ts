import type { Tree } from '../dag';
import type { Core } from './instance';

/** Copies a finished run's result out of the core. Undefined if there is no memory for that. */
export function readBack(core: Core): Tree | undefined {
  const count = core.writeResult();
  if (count === 0) return undefined;
  const children = new Int32Array(core.memory.buffer, core.resultStart() >>> 0, 2 * count);
  return { dag: { left: children.slice(0, count), right: children.slice(count) }, root: count - 1 };
}
