import { counted, grouped } from '../../../../bytes/quantity';
import { quote } from '../../../../bytes/text';
import { closureOf, INCOMPLETE, UNREACHED } from '../../../../calculus/closure';
import { UNKNOWN } from '../../../../calculus/dag';
import type { Findings } from '../../codes';
import { EARLY_HASH_DOMAIN, HASH_DOMAIN, HASH_SIZE } from '../../constants';
import type { Manifest } from '../../manifest/model';
import { MALFORMED, SOUND, WRONG_HASH } from './scan';
import { childOffset, type NodeTable } from './table';

export function shortHash(hash: string): string {
  return `#${hash.slice(0, 8)}`;
}

/** Reports the outcome of verification step 9. */
export function checkHashes(nodes: NodeTable, findings: Findings): void {
  const { starts, status, domain } = nodes.index;
  if (domain === EARLY_HASH_DOMAIN) {
    const message = `The nodes were hashed under "${EARLY_HASH_DOMAIN}", as early writers did; expected "${HASH_DOMAIN}". Rehash them, or export the bundle again with a newer tool.`;
    findings.add('hash-domain-mismatch', { offset: starts[0]!, length: HASH_SIZE }, message);
  }
  for (let node = 0; node < status.length; node++) {
    if (status[node] === WRONG_HASH) reportWrongHash(nodes, node, findings);
  }
}

function reportWrongHash(nodes: NodeTable, node: number, findings: Findings): void {
  findings.add('node-hash-mismatch', { offset: nodes.index.starts[node]!, length: HASH_SIZE }, () => {
    const stored = nodes.storedHash(node);
    const otherDomain = nodes.index.domain === HASH_DOMAIN ? EARLY_HASH_DOMAIN : HASH_DOMAIN;
    const hint =
      nodes.computedHash(node, otherDomain) === stored
        ? ` Unlike the others, it was hashed under "${otherDomain}".`
        : '';
    return `Node ${node} does not match its hash: stored ${stored}, but its payload hashes to ${nodes.computedHash(node)}.${hint}`;
  });
}

/** Verification steps 7, 8, 10 and 11: everything that is named must be there. */
export function checkReferences(nodes: NodeTable, manifest: Manifest | undefined, findings: Findings): void {
  const absent = (hashOffset: number) => `${nodes.hashAt(hashOffset)}, but no node has that hash.`;
  const roots = (manifest?.roots?.items ?? []).map(({ hash }, index) => {
    const node = nodes.resolve(hash.offset);
    if (node === UNKNOWN) findings.add('root-missing', hash, () => `Root ${index} is ${absent(hash.offset)}`);
    return node;
  });
  const exports = (manifest?.exports?.items ?? []).map(({ name, root }) => {
    const node = nodes.resolve(root.offset);
    if (node === UNKNOWN)
      findings.add('export-missing', root, () => `The export ${quote(name.value)} is ${absent(root.offset)}`);
    return node;
  });

  const { starts, status, links, dag } = nodes.index;
  let lacksChild = false as boolean;
  const reportChild = (node: number, side: number): void => {
    if (status[node] === MALFORMED) return;
    lacksChild ||= status[node] === SOUND;
    const offset = childOffset(starts[node]!, side);
    findings.add('child-missing', { offset, length: HASH_SIZE }, () => {
      const child = nodes.kindOf(node) === 'stem' ? 'child' : side === 0 ? 'left child' : 'right child';
      return `The ${child} of node ${node} is ${absent(offset)}`;
    });
  };
  for (let node = 0; node < status.length; node++) {
    if (links.left[node] === UNKNOWN) reportChild(node, 0);
    if (links.right[node] === UNKNOWN) reportChild(node, 1);
  }

  const states = closureOf(dag, [...roots, ...exports]);
  const broken = roots.filter((root) => states[root] === INCOMPLETE).length;
  if (lacksChild && broken > 0 && manifest?.closure) {
    findings.add(
      'closure-incomplete',
      manifest.closure,
      `The closure is declared complete, but ${broken} of ${counted(roots.length, 'root')} lead to a missing node.`,
    );
  }
  // After an error, what follows would be only its echo.
  if (findings.errors.length > 0) return;
  checkReached(nodes, states, findings);
  const rootNodes = new Set(roots);
  manifest?.exports?.items.forEach(({ name, root }, index) => {
    if (rootNodes.has(exports[index]!)) return;
    findings.add(
      'export-not-root',
      root,
      `The export ${quote(name.value)} names a node that is not among the roots; readers that load only the roots may not find it.`,
    );
  });
}

function checkReached(nodes: NodeTable, states: Uint8Array, findings: Findings): void {
  const first = states.indexOf(UNREACHED);
  if (first < 0) return;
  const others = states.reduce((count, state) => count + Number(state === UNREACHED), -1);
  const subject = `node ${first} (${shortHash(nodes.storedHash(first))})${others > 0 ? ` or ${grouped(others)} more after it` : ''}`;
  findings.add(
    'node-unreachable',
    nodes.entryOf(first),
    `No root or export leads to ${subject}; a bundle is expected to hold only what it uses.`,
  );
}
