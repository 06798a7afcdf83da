// The bundle format, as a file that a run of sources never loads.
import type { NamedNode } from '../calculus/library';
import type { Bundle } from '../formats/arboricx/bundle';
import { contentOf } from '../formats/arboricx/writer/content';

export { openBundle } from '../formats/arboricx/bundle';

export function exportedNodes(bundle: Bundle): NamedNode[] {
  return contentOf(bundle).exports.map(({ name, tree }) => ({ name, node: tree.root }));
}
