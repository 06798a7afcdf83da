import { viewOf } from '../../../../bytes/memory';
import type { NodeLook } from '../fields';
import type { IndexedNodes } from './table';

export const INDEXED_LOOK: NodeLook<IndexedNodes> = {
  lengths: '1, 5 or 9',
  reference(stored) {
    const value = String(viewOf(stored).getUint32(0));
    return { value, brief: `[${value}]`, meaning: 'Names a node by its position in the nodes section, from 0.' };
  },
  head: () => [],
  // No hash here: listing the rows of a large file must not start hashing it.
  label: (nodes, node) => ({
    brief: nodes
      .childRanges(node)
      .map(({ offset }) => `[${viewOf(nodes.bytes).getUint32(offset)}]`)
      .join(' '),
    exact: () => nodes.hashOf(node),
  }),
  identity(nodes, node) {
    const hash = nodes.knownHashOf(node);
    return [
      { label: 'Index', value: String(node), target: nodes.entryOf(node) },
      {
        label: 'Computed hash',
        value: hash === '' ? 'none, as the tree is not whole' : (hash ?? 'computing…'),
        computed: true,
      },
    ];
  },
};
