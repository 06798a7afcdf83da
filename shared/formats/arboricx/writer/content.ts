import { slice } from '../../../bytes/range';
import { decodeUtf8 } from '../../../bytes/text';
import type { Tree } from '../../../calculus/dag';
import type { Bundle } from '../bundle';
import { MANIFEST_TEXTS, METADATA_KEYS } from '../constants';
import { isRequired } from '../container/model';
import { textInForce } from '../dialects';
import type { Metadata } from '../manifest/model';

export interface ContentExport {
  readonly name: string;
  readonly tree: Tree;
  readonly kind?: string;
  /** A dialect's usual ABI goes by its name in version 1.0. */
  readonly abi?: string;
}

export interface TaggedBytes {
  /** Only CBOR and JSON manifests have names for tags, and the binary one has no place for them. */
  readonly tag: number | string;
  readonly value: Uint8Array;
}

interface OptionalSection {
  readonly type: number;
  readonly version: number;
  readonly flags: number;
  readonly data: Uint8Array;
}

/** What a bundle holds, apart from how it is laid out. */
export interface Content {
  /** The first is the default. */
  readonly exports: readonly ContentExport[];
  readonly metadata?: Metadata;
  /** Unless this is set, a bundle that names no creator is written with ours. */
  readonly isAnonymous?: boolean;
  /** Fields with an unknown tag, a repeated one, or a value that is not text. */
  readonly otherMetadata?: readonly TaggedBytes[];
  readonly extensions?: readonly TaggedBytes[];
  readonly sections?: readonly OptionalSection[];
}

/** Of a damaged bundle, as much as could be read. */
export function contentOf(bundle: Bundle): Required<Content> {
  const { bytes, container, manifest } = bundle;
  const metadata: Metadata = {};
  const otherMetadata: TaggedBytes[] = [];
  for (const { tag, value } of manifest?.metadata?.items ?? []) {
    const key = typeof tag === 'number' ? METADATA_KEYS[tag - 1] : undefined;
    const text = decodeUtf8(value.value);
    if (key && text !== undefined && !(key in metadata)) metadata[key] = text;
    else otherMetadata.push({ tag, value: value.value });
  }
  return {
    exports: exportsOf(bundle),
    metadata,
    isAnonymous: metadata.createdBy === undefined,
    otherMetadata,
    extensions: (manifest?.extensions?.items ?? []).map(({ tag, value }) => ({ tag, value: value.value })),
    sections: container.sections
      .filter((section) => !isRequired(section))
      .map(({ type, version, flags, data }) => {
        return { type: type.value, version: version?.value ?? 1, flags: flags?.value ?? 0, data: slice(bytes, data) };
      }),
  };
}

function exportsOf({ manifest, dialect, programs }: Bundle): ContentExport[] {
  if (!programs) return [];
  const usualAbi = textInForce(dialect, manifest, 'runtimeAbi');
  const exports = programs.exports.map(({ name, node }, i) => {
    const { kind, abi } = manifest!.exports!.items[i]!;
    return {
      name,
      tree: { dag: programs.dag, root: node },
      kind: kind.value,
      abi: abi.value === usualAbi ? MANIFEST_TEXTS.runtimeAbi : abi.value,
    };
  });
  const defaultAt = programs.defaultExport ? programs.exports.indexOf(programs.defaultExport) : 0;
  return [...exports.splice(defaultAt, 1), ...exports];
}
