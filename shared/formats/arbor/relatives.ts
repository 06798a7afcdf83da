import { grouped } from '../../bytes/quantity';
import type { Host } from '../format';
import type { Findings } from './codes';
import { computeId, referencedId } from './id';
import { readNode, ROLES, typeOf, type ForestNode, type NodeType, type Role } from './layout';
import { checkSameNode } from './rules';

export interface Relative {
  readonly bytes: Uint8Array;
  readonly node: ForestNode;
}
export type Relatives = Partial<Record<Role, Relative>>;

const LEFT_UNCHECKED: Record<Role, string> = {
  parent: 'its type, depth and ancestry were',
  author: 'its type and the signature of this node were',
  community: 'its type was',
  conversation: 'its type, depth and community were',
};

/** Only a file whose content has the wanted ID counts as that node. */
export async function findRelatives(node: ForestNode, host: Host, findings: Findings): Promise<Relatives> {
  const relatives: Relatives = {};
  for (const role of ROLES) {
    const id = referencedId(node[role]);
    if (!id) continue;
    const { blob } = node[role]!;
    const unchecked = `so ${LEFT_UNCHECKED[role]} not checked.`;
    const bytes = await host.readSibling?.(id).catch(() => undefined);
    if (!bytes) {
      const absence = host.readSibling ? 'is not in this folder' : 'cannot be looked up without a folder';
      findings.add('relative-missing', blob, `The ${role} ${id} ${absence}, ${unchecked}`);
      continue;
    }
    const relative = readNode(bytes);
    if (computeId(bytes, relative) === id) relatives[role] = { bytes, node: relative };
    else findings.add('relative-damaged', blob, `The file of the ${role}, ${id}, does not have that ID, ${unchecked}`);
  }
  return relatives;
}

export function checkRelatives(node: ForestNode, relatives: Relatives, findings: Findings): void {
  const ofType = (role: Role, ...expected: NodeType[]): ForestNode | undefined => {
    const relative = relatives[role]?.node;
    const found = relative && typeOf(relative);
    if (!found || expected.includes(found)) return relative;
    const message = `The ${role} is a node of type ${found}; expected ${expected.join(' or ')}.`;
    findings.add('wrong-relative-type', node[role]!.blob, message);
    return undefined;
  };

  ofType('author', 'identity');
  if (typeOf(node) !== 'reply') return;
  ofType('community', 'community');

  const parent = ofType('parent', 'community', 'reply');
  if (parent?.depth && node.depth && node.depth.value !== parent.depth.value + 1) {
    const message = `The depth is ${grouped(node.depth.value)}; expected ${grouped(parent.depth.value + 1)}, one more than the parent's.`;
    findings.add('bad-depth', node.depth, message);
  }
  checkSameNode(node.community, 'community', parent?.community, 'the parent is in that one', findings);
  checkSameNode(node.conversation, 'conversation', parent?.conversation, 'the parent is in that one', findings);

  const conversation = ofType('conversation', 'reply');
  if (conversation?.depth && conversation.depth.value !== 1) {
    const message = `The conversation is a reply at depth ${grouped(conversation.depth.value)}; expected depth 1.`;
    findings.add('bad-depth', node.conversation!.blob, message);
  }
  if (referencedId(node.conversation) !== referencedId(node.parent)) {
    checkSameNode(node.community, 'community', conversation?.community, 'the conversation is in that one', findings);
  }
}
