import type { Library } from '../calculus/library';

const namesByLibrary = new WeakMap<Library, Map<number, string[]>>();

/** The exports that name a node, in file order. */
export function exportNames(library: Library, node: number): readonly string[] {
  let names = namesByLibrary.get(library);
  if (!names) {
    names = new Map();
    for (const entry of library.exports) {
      const known = names.get(entry.node);
      if (known) known.push(entry.name);
      else names.set(entry.node, [entry.name]);
    }
    namesByLibrary.set(library, names);
  }
  return names.get(node) ?? [];
}
