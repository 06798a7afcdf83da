import { equalBytes } from '../../../bytes/compare';
import { between } from '../../../bytes/range';
import { encodeUtf8 } from '../../../bytes/text';
import { EXPORT_KIND, MANIFEST_MAGIC, MANIFEST_TEXT_NAMES, METADATA_KEYS } from '../constants';
import { INDEXED, VERSION_1_0, type Dialect } from '../dialects';
import { MAX_MANIFEST_ENTRIES } from '../limits';
import { indexBytes } from '../nodes/indexed/write';
import { ByteWriter } from '../writer/byte-writer';
import { attempt, expect, FieldReader } from './field-reader';
import { MANIFEST, SPECIFIED, TEXTS, type Field } from './fields';

export interface FoundManifest {
  /** How many nodes an indexed bundle must have for what the manifest names. */
  readonly nodesNeeded: number;
  /** Where the metadata and the extensions start, in a binary manifest. */
  readonly taggedStart?: number;
  /** The section as specified. */
  write(): Uint8Array;
}

const ROLES = [encodeUtf8('default'), encodeUtf8('root')] as const;
const KIND = encodeUtf8(EXPORT_KIND);
const ABI = encodeUtf8(VERSION_1_0.texts.runtimeAbi);
const usualTexts = ({ texts, free = [], assumed = ['runtimeEvaluation'] }: Dialect) =>
  MANIFEST_TEXT_NAMES.map((name) => ({
    field: TEXTS[name],
    usual: encodeUtf8(texts[name]),
    isFree: free.includes(name),
    isFixed: !assumed.includes(name),
  }));
const HASHED_TEXTS = usualTexts(VERSION_1_0);
const INDEXED_TEXTS = usualTexts(INDEXED);
/** A free or unusual text is a name of a few words. A longer one is what a wrong length has swallowed. */
const LONGEST_UNUSUAL_TEXT = 256;

/** Section 4 of the specification. */
export function readManifest(reader: FieldReader, isIndexed: boolean): FoundManifest {
  let nodesNeeded = 0;
  const reference = (hash: Field, index: Field): Uint8Array => {
    if (!isIndexed) return reader.hashBytes(hash)!;
    const node = reader.index(index);
    expect(node < reader.bytes.length);
    nodesNeeded = Math.max(nodesNeeded, node + 1);
    return indexBytes(node);
  };
  const text = (field: Field, usual: Uint8Array, isFree = false): Uint8Array => {
    const value = reader.sized(field) ?? usual;
    if (equalBytes(value, usual)) return usual;
    expect(value.length <= LONGEST_UNUSUAL_TEXT && !value.includes(0));
    if (isFree) reader.surprises += INDEXED_TEXTS.some((other) => equalBytes(other.usual, value)) ? 2 : 1;
    else reader.oddities++;
    return value;
  };

  reader.magic(MANIFEST.magic, [MANIFEST_MAGIC]);
  reader.constant(MANIFEST.major, 1);
  const minor = isIndexed ? reader.usually(MANIFEST.minor, 1, 0) : reader.usually(MANIFEST.minor, 0);
  const texts = (isIndexed ? INDEXED_TEXTS : HASHED_TEXTS).map(({ field, usual, isFree, isFixed }) => {
    const value = text(field, usual, isFree);
    expect(!isFixed || value === usual);
    return value;
  });
  reader.constant(MANIFEST.capabilityCount, 0);
  reader.constant(MANIFEST.closure, 0);
  const roots = reader.list(MANIFEST.rootCount, MAX_MANIFEST_ENTRIES, (position) => ({
    node: reference(MANIFEST.rootHash, MANIFEST.rootIndex),
    role: text(MANIFEST.role, ROLES[Math.min(position, 1)]!),
  }));
  expect(roots.length > 0);
  const exports = reader.list(MANIFEST.exportCount, MAX_MANIFEST_ENTRIES, () => {
    const name = reader.sized(MANIFEST.name)!;
    expect(name.length > 0 && !(isIndexed && name.includes(0)));
    const node = reference(MANIFEST.exportHash, MANIFEST.exportIndex);
    return { name, node, kind: text(MANIFEST.kind, KIND), abi: text(MANIFEST.abi, ABI) };
  });
  expect(exports.length > 0);
  const taggedStart = reader.at;
  const metadata = readTaggedValues(reader, MANIFEST.metadataCount, MANIFEST.metadataTag, MANIFEST.metadataValue);
  reader.oddities += metadata.filter(({ tag }) => tag === 0 || tag > METADATA_KEYS.length).length;
  const extensions = readTaggedValues(reader, MANIFEST.extensionCount, MANIFEST.extensionTag, MANIFEST.extensionValue);
  reader.oddities += extensions.filter(({ tag }) => tag % 0x100 === 0).length;
  // Where entries may be either, they are more likely metadata.
  reader.surprises += Math.sign(extensions.length);
  expect(reader.at === reader.end);
  if (isIndexed) reader.endUnprovenStretch();

  const write = (): Uint8Array => {
    const writer = new ByteWriter().bytes(MANIFEST_MAGIC).u16(1).u16(minor);
    const sized = (value: Uint8Array) => writer.u32(value.length).bytes(value);
    texts.forEach(sized);
    writer.u32(0).u8(0).u32(roots.length);
    for (const { node, role } of roots) writer.bytes(node).u32(role.length).bytes(role);
    writer.u32(exports.length);
    for (const { name, node, kind, abi } of exports) {
      sized(name).bytes(node);
      [kind, abi].forEach(sized);
    }
    for (const values of [metadata, extensions]) {
      writer.u32(values.length);
      for (const { tag, value } of values) writer.u16(tag).u32(value.length).bytes(value);
    }
    return writer.finish();
  };
  return { nodesNeeded, taggedStart, write };
}

/** Whether these are metadata and extensions as specified, each with a tag and a text. */
export function areUsualTaggedValues(bytes: Uint8Array): boolean {
  const reader = new FieldReader(bytes, between(0, bytes.length), SPECIFIED);
  const values = attempt(() => [
    ...readTaggedValues(reader, MANIFEST.metadataCount, MANIFEST.metadataTag, MANIFEST.metadataValue),
    ...readTaggedValues(reader, MANIFEST.extensionCount, MANIFEST.extensionTag, MANIFEST.extensionValue),
  ]);
  const isUsual = values?.every(({ tag, value }) => tag > 0 && value.length > 0 && !value.includes(0));
  return isUsual === true && reader.at === reader.end;
}

function readTaggedValues(reader: FieldReader, count: Field, tagField: Field, valueField: Field) {
  return reader.list(count, MAX_MANIFEST_ENTRIES, (position) => {
    const tag = reader.integer(tagField) ?? position + 1;
    const value = reader.sized(valueField)!;
    // Without a count, a run of zeros would pass for any number of these.
    expect((tag > 0 && value.length > 0) || !reader.encodingOf(count).isLeftOut);
    return { tag, value };
  });
}
