import { HASH_SIZE, MANIFEST_TEXT_NAMES, type ManifestTextName } from '../constants';

export type Part = 'header' | 'directory' | 'manifest' | 'nodes';

/** A `text` and a `value` stand for the length and the bytes after it. A `number` is any other integer. */
type Sort = 'magic' | 'version' | 'count' | 'offset' | 'length' | 'number' | 'index' | 'text' | 'value' | 'hash';

/** One field of the format, wherever it recurs. */
export interface Field {
  /** Its place in `ALL_FIELDS`, and so in a `Layout`. */
  readonly id: number;
  readonly part: Part;
  readonly sort: Sort;
  readonly name: string;
  /** In bytes, as specified. Of a text or a value, that of its length. */
  readonly width: number;
}

/** What an offset counts from. */
export type Origin = 'file' | 'one' | 'magic' | 'header' | 'directory' | 'entry' | 'field' | 'previous section';

/** How a writer writes a field. */
export interface Encoding {
  readonly order: 'big' | 'little';
  readonly width: number;
  readonly isLeftOut: boolean;
  readonly form: 'raw' | 'hex' | 'hex string';
  readonly unit: 'bytes' | 'code points' | 'UTF-16';
  readonly origin: Origin;
}

/** The encoding of each field, by its `id`. */
export type Layout = readonly Encoding[];

const all: Field[] = [];
export const ALL_FIELDS: readonly Field[] = all;

function field(part: Part, sort: Sort, name: string, width = 4): Field {
  all.push({ id: all.length, part, sort, name, width });
  return all.at(-1)!;
}

export const HEADER = {
  magic: field('header', 'magic', 'magic', 8),
  major: field('header', 'version', 'major version', 2),
  minor: field('header', 'version', 'minor version', 2),
  sectionCount: field('header', 'count', 'section count'),
  flags: field('header', 'number', "header's flags field", 8),
  directoryOffset: field('header', 'offset', 'directory offset', 8),
};

export const ENTRY = {
  type: field('directory', 'number', 'section type'),
  version: field('directory', 'version', 'section version', 2),
  flags: field('directory', 'number', "section's flags field", 2),
  compression: field('directory', 'number', 'compression field', 2),
  digestAlgorithm: field('directory', 'number', 'digest algorithm', 2),
  offset: field('directory', 'offset', 'section offset', 8),
  length: field('directory', 'length', 'section length', 8),
  digest: field('directory', 'hash', 'section digest', HASH_SIZE),
  /** The length before a digest that is written as a string. */
  digestLength: field('directory', 'text', "digest's string"),
};

export const TEXTS = Object.fromEntries(
  MANIFEST_TEXT_NAMES.map((name) => [name, field('manifest', 'text', name)]),
) as Record<ManifestTextName, Field>;

export const MANIFEST = {
  magic: field('manifest', 'magic', "manifest's magic", 8),
  major: field('manifest', 'version', "manifest's major version", 2),
  minor: field('manifest', 'version', "manifest's minor version", 2),
  capabilityCount: field('manifest', 'count', 'capability count'),
  closure: field('manifest', 'number', 'closure', 1),
  rootCount: field('manifest', 'count', 'root count'),
  rootHash: field('manifest', 'hash', 'root hash', HASH_SIZE),
  rootIndex: field('manifest', 'index', 'root index'),
  role: field('manifest', 'text', 'root role'),
  exportCount: field('manifest', 'count', 'export count'),
  name: field('manifest', 'text', 'export name'),
  exportHash: field('manifest', 'hash', 'export hash', HASH_SIZE),
  exportIndex: field('manifest', 'index', 'export index'),
  kind: field('manifest', 'text', 'export kind'),
  abi: field('manifest', 'text', 'export ABI'),
  metadataCount: field('manifest', 'count', 'metadata count'),
  metadataTag: field('manifest', 'number', 'metadata tag', 2),
  metadataValue: field('manifest', 'value', 'metadata value'),
  extensionCount: field('manifest', 'count', 'extension count'),
  extensionTag: field('manifest', 'number', 'extension tag', 2),
  extensionValue: field('manifest', 'value', 'extension value'),
  hashLength: field('manifest', 'text', "hash's string"),
};

export const NODES = {
  count: field('nodes', 'count', 'node count', 8),
  /** An indexed bundle may have this one instead. */
  shortCount: field('nodes', 'count', 'node count'),
  hash: field('nodes', 'hash', 'node hash', HASH_SIZE),
  hashLength: field('nodes', 'text', "hash's string"),
  payloadLength: field('nodes', 'length', 'payload length'),
  type: field('nodes', 'number', 'node type', 1),
  childHash: field('nodes', 'hash', 'child hash', HASH_SIZE),
  childIndex: field('nodes', 'index', 'child index'),
};

/** By part, the length that goes before a hash which is written as a string. */
export const HASH_LENGTHS: Partial<Record<Part, Field>> = {
  directory: ENTRY.digestLength,
  manifest: MANIFEST.hashLength,
  nodes: NODES.hashLength,
};

export const SPECIFIED: Layout = all.map(({ width }) => ({
  order: 'big',
  width,
  isLeftOut: false,
  form: 'raw',
  unit: 'bytes',
  origin: 'file',
}));

export function integerType(width: number): string {
  return `u${8 * width}`;
}

export function hasLength({ sort }: Field): boolean {
  return sort === 'text' || sort === 'value';
}
