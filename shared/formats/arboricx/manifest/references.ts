import type { Hash, Manifest } from './model';

/** Every place where a manifest names a node. */
export function referencesOf(manifest: Manifest | undefined): Hash[] {
  return [
    ...(manifest?.roots?.items ?? []).map(({ hash }) => hash),
    ...(manifest?.exports?.items ?? []).map(({ root }) => root),
  ];
}

/** Those whose bytes are the hash itself, and not a spelling of it. */
export function rawReferencesOf(manifest: Manifest | undefined): Hash[] {
  return referencesOf(manifest).filter(({ length, value }) => length === value.length);
}
