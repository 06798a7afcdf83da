import { counted } from '../../../../bytes/quantity';
import { slice } from '../../../../bytes/range';
import { quote } from '../../../../bytes/text';
import { closureOf, INCOMPLETE } from '../../../../calculus/closure';
import { UNKNOWN } from '../../../../calculus/dag';
import type { Findings } from '../../codes';
import { HASH_DOMAIN, HASH_SIZE } from '../../constants';
import { HASH_DOMAINS } from '../../dialects';
import type { Manifest } from '../../manifest/model';
import { checkNamed, checkUse } from '../check';
import { childRole, MALFORMED, SOUND, WRONG_HASH } from '../table';
import { childOffset, type HashedNodes } from './table';

/** Reports the outcome of verification step 9. */
export function checkHashes(nodes: HashedNodes, findings: Findings): void {
  const { starts, status, domain, fileDomain } = nodes.index;
  if (domain !== fileDomain) {
    const origin = fileDomain === HASH_DOMAIN ? ', as early writers did' : '';
    const message = `The nodes were hashed under "${domain}"${origin}; expected ${quote(fileDomain)}. Rehash them, or export the bundle again with a newer tool.`;
    findings.add('hash-domain-mismatch', { offset: starts[0]!, length: HASH_SIZE }, message);
  }
  for (let node = 0; node < status.length; node++) {
    if (status[node] === WRONG_HASH) reportWrongHash(nodes, node, findings);
  }
}

function reportWrongHash(nodes: HashedNodes, node: number, findings: Findings): void {
  findings.add('node-hash-mismatch', { offset: nodes.index.starts[node]!, length: HASH_SIZE }, () => {
    const stored = nodes.hashOf(node);
    const otherDomain = HASH_DOMAINS.find((domain) => nodes.computedHash(node, domain) === stored);
    const hint = otherDomain ? ` Unlike the others, it was hashed under "${otherDomain}".` : '';
    return `Node ${node} does not match its hash: stored ${stored}, but its payload hashes to ${nodes.computedHash(node)}.${hint}`;
  });
}

/** Verification steps 7, 8, 10 and 11: everything that is named must be there. */
export function checkReferences(nodes: HashedNodes, manifest: Manifest | undefined, findings: Findings): void {
  const named = checkNamed(nodes, manifest, findings);
  const { starts, status, links, dag } = nodes.index;
  let lacksChild = false as boolean;
  const reportChild = (node: number, side: number): void => {
    if (status[node] === MALFORMED) return;
    lacksChild ||= status[node] === SOUND;
    const place = { offset: childOffset(starts[node]!, side), length: HASH_SIZE };
    findings.add('child-missing', place, () => {
      const role = childRole(nodes.kindOf(node), side);
      return `The ${role} of node ${node} is ${nodes.explainAbsent(slice(nodes.bytes, place))}`;
    });
  };
  for (let node = 0; node < status.length; node++) {
    if (links.left[node] === UNKNOWN) reportChild(node, 0);
    if (links.right[node] === UNKNOWN) reportChild(node, 1);
  }

  const states = closureOf(dag, [...named.roots, ...named.exports]);
  const broken = named.roots.filter((root) => states[root] === INCOMPLETE).length;
  if (lacksChild && broken > 0 && manifest?.closure) {
    findings.add(
      'closure-incomplete',
      manifest.closure,
      `The closure is declared complete, but ${broken} of ${counted(named.roots.length, 'root')} lead to a missing node.`,
    );
  }
  checkUse(nodes, manifest, named, states, findings);
}
