import type { Dialect } from '../dialects';
import { hashedNodes } from './hashed';
import { indexedNodes } from './indexed';
import type { NodeKind } from './kind';

const KINDS: Record<Dialect['nodes'], NodeKind> = { hashed: hashedNodes, indexed: indexedNodes };

export function nodeKindOf({ nodes }: Dialect): NodeKind {
  return KINDS[nodes];
}
