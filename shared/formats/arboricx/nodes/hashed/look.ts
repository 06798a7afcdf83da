import { toHex } from '../../../../bytes/hex';
import { quote } from '../../../../bytes/text';
import { field } from '../../../../inspection/field';
import { HASH_SIZE } from '../../constants';
import type { NodeLook } from '../fields';
import { MALFORMED, shortHash, SOUND } from '../table';
import type { HashedNodes } from './table';

export const HASHED_LOOK: NodeLook<HashedNodes> = {
  lengths: '1, 33 or 65',
  reference(stored) {
    const value = toHex(stored);
    return { value, brief: shortHash(value), meaning: 'Names a node by its hash.' };
  },
  head(nodes, node, reader) {
    const value = nodes.hashOf(node);
    const meaning = `The SHA-256 of ${quote(nodes.domain)}, a zero byte and the payload.`;
    return [field('hash', 'hash', reader.bytes(HASH_SIZE, 'hash'), { value, brief: shortHash(value), meaning })];
  },
  label: (nodes, node) => ({ brief: shortHash(nodes.hashOf(node)), exact: () => nodes.hashOf(node) }),
  identity(nodes, node) {
    const status = nodes.index.status[node];
    const isTrue = status === SOUND && nodes.index.domain === nodes.domain;
    const stored = { label: isTrue ? 'Hash' : 'Stored hash', value: nodes.hashOf(node), target: nodes.entryOf(node) };
    if (isTrue || status === MALFORMED) return [stored];
    return [stored, { label: 'Computed hash', value: nodes.computedHash(node, nodes.domain), computed: true }];
  },
};
