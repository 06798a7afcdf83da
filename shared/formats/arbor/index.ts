import { grouped } from '../../bytes/quantity';
import { decodeUtf8Leniently, printable } from '../../bytes/text';
import { utcTime } from '../../bytes/time';
import type { Fact } from '../../inspection/field';
import type { Structure } from '../../inspection/structure';
import type { Format } from '../format';
import { nodeFields, signatureVerdict } from './fields';
import { digestOf, referencedId } from './id';
import { readNode, ROLES, typeOf, UTF8, type ForestNode } from './layout';
import { verifyNode, type NodeIndex } from './verify';

export const arbor: Format<NodeIndex> = { verify: verifyNode, describe };

function describe(bytes: Uint8Array, index: NodeIndex | undefined): Structure {
  const node = readNode(bytes);
  const type = typeOf(node);
  const text = node.name ?? node.content;
  return {
    title: text?.type.value === UTF8 ? printable(decodeUtf8Leniently(text.blob.value), 60) : undefined,
    summary: [
      type === 'reply' && node.depth ? `reply at depth ${grouped(node.depth.value)}` : type,
      node.created && utcTime(node.created.value),
      index && `signature ${signatureVerdict(index)}`,
    ].filter((phrase) => phrase !== undefined),
    facts: index && factsOf(node, index),
    fields: nodeFields(bytes, node, index),
    bytesOfId: digestOf,
  };
}

function factsOf(node: ForestNode, { id, relatives }: NodeIndex): Fact[] {
  const facts: Fact[] = id ? [{ label: 'ID', value: id, computed: true }] : [];
  for (const role of ROLES) {
    const sibling = referencedId(node[role]);
    if (!sibling) continue;
    const label = role[0]!.toUpperCase() + role.slice(1);
    const phrase = relatives[role];
    facts.push(phrase ? { label, value: phrase, target: { sibling } } : { label, value: `${sibling} (not found)` });
  }
  return facts;
}
