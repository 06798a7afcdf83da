import { hexPreview, toHex } from '../bytes/hex';
import { portableSha256 } from '../bytes/portable-sha256';
import { counted } from '../bytes/quantity';
import { slice } from '../bytes/range';
import { encodeUtf8, quote } from '../bytes/text';
import { UNKNOWN } from '../calculus/dag';
import { spellName } from '../languages/tree/syntax/names';
import { stringLiteral } from '../calculus/values/expression-writer';
import type { Bundle } from '../formats/arboricx/bundle';
import { EXPORT_KIND, MANIFEST_TEXTS, METADATA_KEYS } from '../formats/arboricx/constants';
import { isRequired } from '../formats/arboricx/container/model';
import type { Content, TaggedBytes } from '../formats/arboricx/writer/content';

const SHOWN_BYTES = 32;
const SHOWN_CHARACTERS = 4096;

/** Adds under `key`, or under "key (2)" and so on when that is taken, so that repeats are compared too. */
export class NumberedMap<Value> extends Map<string, Value> {
  private readonly counts = new Map<string, number>();

  add(key: string, value: Value): void {
    const count = (this.counts.get(key) ?? 0) + 1;
    this.counts.set(key, count);
    this.set(count === 1 ? key : `${key} (${count})`, value);
  }
}

/** All of a bundle's content but its trees, as printable text by a printable name. Equal text means equal content. */
export function propertiesOf(
  { bytes, container, manifest, nodes }: Bundle,
  content: Required<Content>,
): Map<string, string> {
  const properties = new NumberedMap<string>();
  const addTagged = (what: string, fields: readonly TaggedBytes[]) => {
    for (const { tag, value } of fields)
      properties.add(`${what} ${typeof tag === 'string' ? quote(tag) : tag}`, ofBytes(value));
  };
  for (const key of METADATA_KEYS) {
    const value = content.metadata[key];
    if (value !== undefined) properties.add(key, ofText(value));
  }
  addTagged('metadata', content.otherMetadata);
  addTagged('extension', content.extensions);
  const evaluation = manifest?.texts.runtimeEvaluation?.value ?? MANIFEST_TEXTS.runtimeEvaluation;
  if (evaluation !== MANIFEST_TEXTS.runtimeEvaluation) properties.add('evaluation', ofText(evaluation));

  for (const { type, version, data, digest } of container.sections.filter((section) => !isRequired(section))) {
    const sha256 = digest?.value ?? portableSha256.digest(slice(bytes, data));
    properties.add(`section ${type.value}`, `version ${version?.value ?? 1}, ${ofDigest(data.length, sha256)}`);
  }
  const exported = new Set(manifest?.exports?.items.map(({ root }) => toHex(root.value)));
  const unexported = (manifest?.roots?.items ?? [])
    .filter(({ hash }) => !exported.has(toHex(hash.value)))
    .map(({ hash }) => {
      const node = nodes?.named(hash.value) ?? UNKNOWN;
      return node === UNKNOWN ? toHex(hash.value) : nodes!.hashOf(node);
    });
  for (const hash of [...new Set(unexported)].sort()) properties.add('unexported root', hash);
  for (const { name, kind = EXPORT_KIND, abi = MANIFEST_TEXTS.runtimeAbi } of content.exports) {
    if (kind !== EXPORT_KIND) properties.add(`kind of ${spellName(name)}`, ofText(kind));
    if (abi !== MANIFEST_TEXTS.runtimeAbi) properties.add(`abi of ${spellName(name)}`, ofText(abi));
  }
  return properties;
}

function ofText(text: string): string {
  if (text.length <= SHOWN_CHARACTERS) return stringLiteral(text);
  return `${quote(text, SHOWN_CHARACTERS)}, ${ofBytes(encodeUtf8(text))}`;
}

function ofBytes(bytes: Uint8Array): string {
  if (bytes.length > SHOWN_BYTES) return ofDigest(bytes.length, portableSha256.digest(bytes));
  return bytes.length === 0 ? 'no bytes' : hexPreview(bytes, SHOWN_BYTES);
}

function ofDigest(length: number, digest: Uint8Array): string {
  return `${counted(length, 'byte')}, SHA-256 ${toHex(digest)}`;
}
