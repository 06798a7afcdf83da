import type { Library, NamedNode } from './library';

const TYPED_NAME = /`((?:[^`\\]|\\.)*)`|[\p{L}_][\p{L}\p{N}\p{M}_'.]*[?!]*/gu;

/** The words of what the user typed that could be names. */
export function namesTypedIn(...texts: readonly string[]): string[] {
  return texts.flatMap((text) => [...text.matchAll(TYPED_NAME)].map(([word, quoted]) => quoted ?? word));
}

/** The same library, for a view of something that the user typed. */
export function preferring(library: Library, chosen: readonly string[]): Library {
  const { dag, exports } = library;
  return { dag, exports, chosen, nodesWithPrefix: (prefix, limit) => library.nodesWithPrefix(prefix, limit) };
}

/**
 * Orders the names of one tree, so that every view shows the same one. A name that the user typed or chose comes
 * first; then the shortest, since `List.map` is the plain name of `List.map__common`. A tie keeps the order of the file.
 */
export function byPreference(chosen: readonly string[] = []): (a: string, b: string) => number {
  const rank = (name: string) =>
    chosen.includes(name) ? chosen.indexOf(name) - chosen.length : name.length || 2 ** 30;
  return (a, b) => rank(a) - rank(b);
}

/** The preferred name of each node that has any. */
export function namesByNode(
  exports: Iterable<Pick<NamedNode, 'name' | 'node'>>,
  chosen?: readonly string[],
): Map<number, string> {
  const compare = byPreference(chosen);
  const names = new Map<number, string>();
  for (const { name, node } of exports) {
    const other = names.get(node);
    if (other === undefined || compare(name, other) < 0) names.set(node, name);
  }
  return names;
}
