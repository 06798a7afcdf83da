import type { Hash, Manifest } from './model';

/** Every place where a manifest names a node. */
export function referencesOf(manifest: Manifest | undefined): Hash[] {
  return [
    ...(manifest?.roots?.items ?? []).map(({ hash }) => hash),
    ...(manifest?.exports?.items ?? []).map(({ root }) => root),
  ];
}
