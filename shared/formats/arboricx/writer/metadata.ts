import type { Host } from '../../format';
import { assembleBundle } from '../bundle';
import type { MetadataKey } from '../constants';
import type { Metadata } from '../manifest/model';
import { contentOf, type Content } from './content';

/** Null takes a field out. */
export type MetadataChanges = Partial<Record<MetadataKey, string | null>>;

/** As much as can be read, of a damaged bundle too. */
export function readMetadata(bytes: Uint8Array, host: Host): Metadata {
  return contentOf({ ...assembleBundle(bytes, undefined, host), findings: [] }).metadata;
}

/** The changes come before the bundle that is replaced, and that before the one that is repacked. */
export function mergeMetadata(
  repacked: Content | undefined,
  replaced: Content | undefined,
  changes: MetadataChanges = {},
): Required<Pick<Content, 'metadata' | 'isAnonymous' | 'otherMetadata'>> {
  const given = Object.entries<string | null | undefined>(changes).filter(([, value]) => value !== undefined);
  const merged = Object.entries({ ...repacked?.metadata, ...replaced?.metadata, ...Object.fromEntries(given) });
  const others = replaced?.otherMetadata ?? [];
  const tags = new Set(others.map(({ tag }) => tag));
  return {
    metadata: Object.fromEntries(merged.filter(([, value]) => typeof value === 'string')),
    isAnonymous: changes.createdBy === null || repacked?.isAnonymous === true,
    otherMetadata: [...(repacked?.otherMetadata ?? []).filter(({ tag }) => !tags.has(tag)), ...others],
  };
}
