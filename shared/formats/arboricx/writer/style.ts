import { slice, type ByteRange } from '../../../bytes/range';
import type { BundleParts } from '../bundle';
import { DIGEST_SHA256, MANIFEST_TEXT_NAMES, MANIFEST_TEXTS, NODE_COUNT_SIZE, SECTION_CRITICAL } from '../constants';
import { ENTRY_SIZES, type Section } from '../container/model';
import { LIKELY_PLACEMENT } from '../container/placement';
import { INDEXED, textInForce, VERSION_1_0, type Dialect } from '../dialects';
import { nodeKindOf } from '../nodes';

type EntryField = Exclude<keyof Section, 'entry' | 'data' | 'isCut'>;

/** A directory entry to copy, and where in it each field lies. */
export interface EntryStyle {
  readonly template: Uint8Array;
  readonly places: Partial<Record<EntryField, ByteRange>>;
}

/** All that a writer decides, as opposed to the content. */
export interface Style {
  readonly dialect: Dialect;
  readonly minor: number;
  readonly manifestMinor: number;
  readonly flags: Uint8Array;
  readonly texts: Dialect['texts'];
  readonly manifestEntry: EntryStyle;
  readonly nodesEntry: EntryStyle;
  readonly areNodesFirst: boolean;
  readonly countSize: number;
}

const at = (offset: number, length: number): ByteRange => ({ offset, length });
const BARE_PLACES = { ...LIKELY_PLACEMENT, version: at(4, 2), flags: at(6, 2), compression: at(8, 2) };
const PLACES: Record<Dialect['directory'], EntryStyle['places']> = {
  bare: BARE_PLACES,
  digested: { ...BARE_PLACES, digestAlgorithm: at(10, 2), digest: at(28, 32) },
};

/** Writes a big-endian number into a field of an entry, if the entry has that field. */
export function setField(entry: Uint8Array, place: ByteRange | undefined, value: number): void {
  for (let i = 0; place && i < place.length; i++) entry[place.offset + i] = value / 256 ** (place.length - 1 - i);
}

/** The dialect as it is specified, or as it most likely is. */
export function usualStyle(dialect: Dialect = VERSION_1_0): Style {
  const { minor, texts, directory } = dialect;
  const entry = { template: new Uint8Array(ENTRY_SIZES[directory]), places: PLACES[directory] };
  setField(entry.template, entry.places.version, 1);
  setField(entry.template, entry.places.flags, SECTION_CRITICAL);
  setField(entry.template, entry.places.digestAlgorithm, DIGEST_SHA256);
  const layout = { manifestEntry: entry, nodesEntry: entry, areNodesFirst: false, countSize: NODE_COUNT_SIZE };
  return { dialect, minor, manifestMinor: minor, flags: new Uint8Array(8), texts, ...layout };
}

/** A valid bundle's own constants, and of its layout all that we only assume. What is specified is written as specified. */
export function styleOf({ bytes, container, manifest, dialect }: BundleParts): Style {
  const own = MANIFEST_TEXT_NAMES.map((name) => [name, textInForce(dialect, manifest, name)]);
  const texts = {
    ...(Object.fromEntries(own) as Dialect['texts']),
    runtimeEvaluation: MANIFEST_TEXTS.runtimeEvaluation,
  };
  const usual = { ...usualStyle(dialect), texts };
  const { header, manifest: manifestSection, nodes } = container;
  if (dialect.directory === 'digested' || !header || !manifestSection || !nodes) return usual;
  return {
    ...usual,
    texts: { ...texts, runtimeEvaluation: textInForce(dialect, manifest, 'runtimeEvaluation') },
    minor: header.minor.value,
    manifestMinor: manifest?.minor?.value ?? usual.manifestMinor,
    flags: new Uint8Array(slice(bytes, header.flags)),
    manifestEntry: entryStyleOf(bytes, manifestSection),
    nodesEntry: entryStyleOf(bytes, nodes),
    areNodesFirst: nodes.data.offset < manifestSection.data.offset,
    countSize: nodeKindOf(dialect).countSize(bytes, nodes.data),
  };
}

function entryStyleOf(bytes: Uint8Array, section: Section): EntryStyle {
  const places = (Object.keys(BARE_PLACES) as EntryField[]).flatMap((name) => {
    const found = section[name];
    return found ? [[name, at(found.offset - section.entry.offset, found.length)] as const] : [];
  });
  return { template: new Uint8Array(slice(bytes, section.entry)), places: Object.fromEntries(places) };
}

/** What is made of indexed bundles alone is of the kind that the user's tool wrote. Anything else is version 1.0. */
export function styleKeptFrom(inputs: readonly (BundleParts | undefined)[]): Style {
  const [first] = inputs;
  return first && inputs.every((input) => input?.dialect.id === INDEXED.id) ? styleOf(first) : usualStyle();
}
