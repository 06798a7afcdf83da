import type { NamedNode } from './library';

/**
 * For each tree that has several names, the one that every view shows. A name that the user typed or chose comes
 * first, in the order of `chosen`; then the shortest, since `List.map` is the plain name of `List.map__common`; then the
 * first in the file.
 */
export function namesByNode(
  exports: Iterable<Pick<NamedNode, 'name' | 'node'>>,
  chosen: readonly string[] = [],
): Map<number, string> {
  const rank = (name: string) =>
    chosen.includes(name) ? chosen.indexOf(name) - chosen.length : name.length || Infinity;
  const names = new Map<number, string>();
  for (const { name, node } of exports) {
    const other = names.get(node);
    if (other === undefined || rank(name) < rank(other)) names.set(node, name);
  }
  return names;
}
