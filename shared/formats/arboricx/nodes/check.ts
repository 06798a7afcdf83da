import { grouped } from '../../../bytes/quantity';
import { quote } from '../../../bytes/text';
import { UNREACHED } from '../../../calculus/closure';
import { UNKNOWN } from '../../../calculus/dag';
import type { Findings } from '../codes';
import type { Manifest } from '../manifest/model';
import type { Nodes } from './table';

export interface Named {
  readonly roots: readonly number[];
  readonly exports: readonly number[];
}

/** Reports the roots and exports that name no node. */
export function checkNamed(nodes: Nodes, manifest: Manifest | undefined, findings: Findings): Named {
  const roots = (manifest?.roots?.items ?? []).map(({ hash }, index) => {
    const node = nodes.named(hash.value);
    if (node === UNKNOWN)
      findings.add('root-missing', hash, () => `Root ${index} is ${nodes.explainAbsent(hash.value)}`);
    return node;
  });
  const exports = (manifest?.exports?.items ?? []).map(({ name, root }) => {
    const node = nodes.named(root.value);
    if (node === UNKNOWN) {
      const message = () => `The export ${quote(name.value)} is ${nodes.explainAbsent(root.value)}`;
      findings.add('export-missing', root, message);
    }
    return node;
  });
  return { roots, exports };
}

/** Warns of what a valid bundle holds to no purpose. `states` are those of `closureOf`. */
export function checkUse(
  nodes: Nodes,
  manifest: Manifest | undefined,
  { roots, exports }: Named,
  states: Uint8Array,
  findings: Findings,
): void {
  // After an error, what follows would be only its echo.
  if (findings.errors.length > 0) return;
  const first = states.indexOf(UNREACHED);
  if (first >= 0) {
    const others = states.reduce((count, state) => count + Number(state === UNREACHED), -1);
    const subject = `${nodes.mention(first)}${others > 0 ? ` or ${grouped(others)} more after it` : ''}`;
    const message = `No root or export leads to ${subject}; a bundle is expected to hold only what it uses.`;
    findings.add('node-unreachable', nodes.entryOf(first), message);
  }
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
