import { toHex } from '../bytes/hex';
import { viewOf } from '../bytes/memory';
import type { Library } from '../calculus/library';
import { byPreference, namesByNode } from '../calculus/preferred-name';
import type { Programs } from './structure';

export { namesByNode };

const namesByLibrary = new WeakMap<Library, Map<number, string[]>>();

/** The exports that name a node, the preferred one first. */
export function exportNames(library: Library, node: number): readonly string[] {
  let names = namesByLibrary.get(library);
  if (!names) {
    names = new Map();
    for (const entry of library.exports) {
      const known = names.get(entry.node);
      if (known) known.push(entry.name);
      else names.set(entry.node, [entry.name]);
    }
    for (const several of names.values()) if (several.length > 1) several.sort(byPreference());
    namesByLibrary.set(library, names);
  }
  return names.get(node) ?? [];
}

/** Which nodes of another dag, given by their hashes, equal an export. */
export function namesByHash(programs: Programs, hashes: Uint8Array, chosen?: readonly string[]): Map<number, string> {
  const exported = new Map(
    [...namesByNode(programs.exports, chosen)].flatMap(([node, name]) =>
      node < 0 ? [] : [[programs.hashOf(node), name]],
    ),
  );
  // Comparing four bytes first saves making a string for each of a million nodes.
  const prefixes = new Set([...exported.keys()].map((hash) => parseInt(hash.slice(0, 8), 16) | 0));
  const view = viewOf(hashes);
  const names = new Map<number, string>();
  for (let at = 0; at < hashes.length; at += 32) {
    const name = prefixes.has(view.getInt32(at)) ? exported.get(toHex(hashes.subarray(at, at + 32))) : undefined;
    if (name !== undefined) names.set(at / 32, name);
  }
  return names;
}
