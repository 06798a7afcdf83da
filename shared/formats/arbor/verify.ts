import { endOf } from '../../bytes/range';
import { quote } from '../../bytes/text';
import { quotedText } from '../../inspection/content';
import { FindingList } from '../../inspection/finding';
import type { Host, Report } from '../format';
import { SEVERITIES, type Findings } from './codes';
import { computeId, ID_PREFIX } from './id';
import { readNode, ROLES, typeOf, type Role } from './layout';
import { checkRelatives, findRelatives, type Relative } from './relatives';
import { checkNode } from './rules';
import { checkSignature, type SignatureCheck } from './signature';

export interface NodeIndex {
  readonly id: string | undefined;
  /** A phrase for each relative that was found, such as `identity "alder"`. */
  readonly relatives: Partial<Record<Role, string>>;
  readonly signature: SignatureCheck | undefined;
}

const ID_IN_NAME = new RegExp(`^${ID_PREFIX}[\\w-]*`);

export async function verifyNode(bytes: Uint8Array, host: Host): Promise<Report<NodeIndex>> {
  const findings: Findings = new FindingList(SEVERITIES, bytes.length);
  const node = readNode(bytes);
  checkNode(bytes, node, findings);

  const id = computeId(bytes, node);
  if (id) checkFileName(id, endOf(node.signature!), host.fileName, findings);

  const found = await findRelatives(node, host, findings);
  checkRelatives(node, found, findings);
  const signer = typeOf(node) === 'identity' ? node : found.author?.node;
  const signature = await checkSignature(bytes, node, signer, findings);

  const relatives: NodeIndex['relatives'] = {};
  for (const role of ROLES) relatives[role] = found[role] && phraseFor(found[role]);
  return { findings: findings.finish(), index: { id, relatives, signature } };
}

function checkFileName(id: string, nodeLength: number, fileName: string | undefined, findings: Findings): void {
  // A copy often gains a suffix, which leaves the ID readable.
  const named = ID_IN_NAME.exec(fileName ?? '')?.[0];
  if (named === undefined) {
    const message = `The node's ID is ${id}. The file is not named by an ID, so there is nothing to compare it with.`;
    findings.add('id-not-checked', { offset: 0, length: 0 }, message);
  } else if (named !== id) {
    const message = `The node's bytes have the ID ${id}, but the file is named ${quote(named)}.`;
    findings.add('id-mismatch', { offset: 0, length: nodeLength }, message);
  }
}

function phraseFor({ bytes, node }: Relative): string {
  const text = node.name ?? node.content;
  return `${typeOf(node)!} ${quotedText(bytes, text!.blob)}`;
}
