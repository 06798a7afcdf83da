import { equalBytes } from '../../bytes/compare';
import { encodeUtf8 } from '../../bytes/text';
import {
  EARLY_HASH_DOMAIN,
  EARLY_MAGIC,
  MAGIC,
  MANIFEST_TEXT_NAMES,
  MANIFEST_TEXTS,
  type ManifestTextName,
} from './constants';
import type { Manifest } from './manifest/model';

const FAMILIES = ['arboricx', 'arborix', 'tricu'] as const;
type Family = (typeof FAMILIES)[number];
type Texts = Readonly<Record<ManifestTextName, string>>;

/** One of the layouts that tricu has written. docs/format.md says what is known of each. */
export interface Dialect {
  /** As in JSON output. */
  readonly id: string;
  readonly title: string;
  readonly magic: Uint8Array;
  /** Accepted with a warning. */
  readonly toleratedMagic?: Uint8Array;
  /** The newest minor version. */
  readonly minor: number;
  readonly directory: 'digested' | 'bare';
  readonly manifest: Manifest['encoding'];
  readonly nodes: 'hashed' | 'indexed';
  /** What its constants start with. */
  readonly family: Family;
  readonly texts: Texts;
  /** Texts whose value we only assume. Another value is a warning, unless it is of another family. */
  readonly assumed?: readonly ManifestTextName[];
  /** Texts that may hold anything. */
  readonly free?: readonly ManifestTextName[];
  /** Another hash domain that its reader took. */
  readonly otherDomain?: string;
  /** What verification says of such a file, since current readers would refuse it. */
  readonly note?: readonly [code: 'legacy-manifest' | 'earlier-layout', message: string];
}

function constantsOf(family: Family): Pick<Dialect, 'family' | 'texts'> {
  const entries = MANIFEST_TEXT_NAMES.map((name) => [name, MANIFEST_TEXTS[name].replace(/^arboricx/, family)]);
  return { family, texts: Object.fromEntries(entries) as Texts };
}

const HASHED = { minor: 0, directory: 'digested', nodes: 'hashed' } as const;
const EARLIER = {
  ...HASHED,
  note: [
    'earlier-layout',
    'The bundle is in a layout from before version 1.0, which current readers refuse. Convert Bundle, or the command pack, writes it anew.',
  ],
} as const;

export const VERSION_1_0: Dialect = {
  ...HASHED,
  ...constantsOf('arboricx'),
  id: '1.0',
  title: 'version 1.0',
  magic: MAGIC,
  manifest: 'binary',
};

export const INDEXED: Dialect = {
  id: 'indexed',
  title: 'version 1.1, indexed',
  magic: MAGIC,
  minor: 1,
  directory: 'bare',
  manifest: 'binary',
  nodes: 'indexed',
  family: 'arboricx',
  texts: {
    ...MANIFEST_TEXTS,
    treeHashAlgorithm: 'indexed',
    treeHashDomain: 'arboricx.indexed.node.v1',
    treeNodePayload: 'arboricx.indexed.payload.v1',
  },
  assumed: MANIFEST_TEXT_NAMES,
  free: ['treeHashAlgorithm', 'treeHashDomain', 'treeNodePayload'],
};

/** Newest first. */
export const DIALECTS: readonly Dialect[] = [
  INDEXED,
  VERSION_1_0,
  {
    ...VERSION_1_0,
    id: '1.0-cbor',
    title: 'version 1.0, CBOR manifest',
    toleratedMagic: EARLY_MAGIC,
    manifest: 'cbor',
    note: ['legacy-manifest', 'The manifest is in the earlier CBOR encoding; current readers expect the binary one.'],
  },
  {
    ...EARLIER,
    ...constantsOf('arborix'),
    id: 'arborix-cbor',
    title: 'Arborix layout, CBOR manifest',
    magic: EARLY_MAGIC,
    manifest: 'cbor',
  },
  {
    ...EARLIER,
    ...constantsOf('arborix'),
    id: 'arborix-json',
    title: 'Arborix layout, JSON manifest',
    magic: EARLY_MAGIC,
    manifest: 'json',
    otherDomain: EARLY_HASH_DOMAIN,
  },
  {
    ...EARLIER,
    ...constantsOf('tricu'),
    id: 'tricu-json',
    title: 'first tricu layout, JSON manifest',
    magic: encodeUtf8('TRICUBND'),
    manifest: 'json',
    assumed: MANIFEST_TEXT_NAMES.filter((name) => name !== 'runtimeAbi'),
  },
];

export const MAGICS = [...new Set(DIALECTS.map(({ magic }) => magic))];
export const HASH_DOMAINS = FAMILIES.map((family) => constantsOf(family).texts.treeHashDomain);

/** The newest dialect with such a directory, which a file is taken for until its manifest says otherwise. */
export function usualDialect(directory: Dialect['directory']): Dialect {
  return DIALECTS.find((dialect) => dialect.directory === directory)!;
}

/** Goes by the manifest before the magic, so that what disagrees with most of a file is reported as the fault. */
export function identifyDialect(
  directory: Dialect['directory'],
  magic: Uint8Array | undefined,
  manifest: Manifest | undefined,
): Dialect {
  const families = MANIFEST_TEXT_NAMES.map((name) => familyOf(manifest?.texts[name]?.value ?? ''));
  const agreement = (dialect: Dialect) =>
    2 * families.filter((family) => family === dialect.family).length + Number(takesMagic(dialect, magic));
  const fitting = DIALECTS.filter(
    (dialect) => dialect.directory === directory && (!manifest || dialect.manifest === manifest.encoding),
  );
  return fitting.sort((a, b) => agreement(b) - agreement(a))[0] ?? usualDialect(directory);
}

export function magicsOf({ magic, toleratedMagic }: Dialect): Uint8Array[] {
  return toleratedMagic ? [magic, toleratedMagic] : [magic];
}

function takesMagic(dialect: Dialect, found: Uint8Array | undefined): boolean {
  return found !== undefined && magicsOf(dialect).some((magic) => equalBytes(magic, found));
}

function familyOf(text: string): Family | undefined {
  return FAMILIES.find((family) => text.startsWith(`${family}.`));
}

export function judgeText(dialect: Dialect, name: ManifestTextName, value: string): 'right' | 'unfamiliar' | 'wrong' {
  const isOtherDomain = name === 'treeHashDomain' && value === dialect.otherDomain;
  if (value === dialect.texts[name] || isOtherDomain || dialect.free?.includes(name)) return 'right';
  const isMixed = (familyOf(value) ?? dialect.family) !== dialect.family;
  return dialect.assumed?.includes(name) && !isMixed ? 'unfamiliar' : 'wrong';
}

/** The value of a text that holds for this file: the manifest's own, unless that is wrong. */
export function textInForce(dialect: Dialect, manifest: Manifest | undefined, name: ManifestTextName): string {
  const value = manifest?.texts[name]?.value;
  return value === undefined || judgeText(dialect, name, value) === 'wrong' ? dialect.texts[name] : value;
}
