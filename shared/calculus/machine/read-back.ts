import { NONE, type Tree } from '../dag';
import { DagBuilder } from '../dag-builder';
import { NodeList } from '../walk';
import type { Core } from './instance';
import { INDIRECT, KIND_MASK, LEAF_CELL, MOVED, STEM, WORD } from './layout';

/** Copies a finished run's result out of the core. It spoils the heap: each cell is overwritten with its node. */
export function readBack(core: Core): Tree {
  const words = new Uint32Array(core.memory.buffer);
  const builder = new DagBuilder();
  // Cells go by the index of their header here.
  const kindAt = (at: number) => words[at]! & KIND_MASK;
  const resolve = (address: number) => {
    let at = address >>> 2;
    while (kindAt(at) === INDIRECT) at = words[at + 1]! >>> 2;
    return at;
  };
  const settle = (at: number, node: number) => {
    words[at] = MOVED;
    words[at + 1] = node;
  };

  settle(LEAF_CELL / WORD, DagBuilder.LEAF);
  const root = resolve(core.result());
  const path = new NodeList();
  if (kindAt(root) !== MOVED) path.push(root);
  while (path.length > 0) {
    const at = path.pop();
    const isStem = kindAt(at) === STEM;
    const left = resolve(words[at + 1]!);
    const right = isStem ? left : resolve(words[at + 2]!);
    const next = kindAt(left) === MOVED ? right : left;
    if (kindAt(next) === MOVED) settle(at, builder.node(words[left + 1]!, isStem ? NONE : words[right + 1]!));
    else {
      path.push(at);
      path.push(next);
    }
  }
  const { left, right } = builder.finish();
  return { dag: { left: left.slice(), right: right.slice() }, root: words[root + 1]! };
}
