import { equalBytes } from '../../../bytes/compare';
import { counted } from '../../../bytes/quantity';
import { slice } from '../../../bytes/range';
import { encodeUtf8, quote } from '../../../bytes/text';
import type { Change, RemedyOutcome } from '../../../inspection/remedy';
import type { Host } from '../../format';
import { ByteWriter } from '../writer/byte-writer';
import { Unwritable } from '../writer/write';
import type { Bundle } from '../bundle';
import { EARLY_MAGIC, MAGIC, MANIFEST_MAGIC, MANIFEST_TEXT_NAMES } from '../constants';
import { VERSION_1_0 } from '../dialects';
import type { Manifest, Text } from '../manifest/model';
import { MANIFEST_FAULTS, refuseDamage, refuseFaults, runRewrite, type Rewritten } from './rewrite';
import { replaceSection } from './splice';

const CLOSURES = ['complete', 'partial'];

export function apply(file: Uint8Array, host: Host): Promise<RemedyOutcome> {
  return runRewrite(file, host, convert);
}

function convert(bundle: Bundle, { sha256 }: Host): Rewritten {
  refuseFaults(bundle, MANIFEST_FAULTS);
  const { manifest, container } = bundle;
  if (bundle.dialect.family !== VERSION_1_0.family) {
    throw new Unwritable('More than the manifest differs from version 1.0. `arboricx pack` converts all of it.');
  }
  if (manifest?.encoding !== 'cbor') throw new Unwritable('The manifest is already in the binary encoding.');
  refuseDamage(bundle, container.manifest!);
  const data = transcribe(bundle.bytes, manifest);
  const bytes = replaceSection(bundle.bytes, 'manifest', data, sha256);

  const changes: Change[] = manifest.metadata!.items.flatMap(({ entry, tag }) =>
    typeof tag === 'string' ? { ...entry, message: `The metadata ${quote(tag)} has no tag, and is left out.` } : [],
  );
  const loss =
    changes.length > 0 ? ` Leaves out ${counted(changes.length, 'metadata field')} that it has no tag for.` : '';
  changes.push({
    ...container.manifest!.data,
    message: `The manifest becomes ${counted(data.length, 'byte')} in the binary encoding.`,
  });
  if (equalBytes(container.header!.magic.value, EARLY_MAGIC)) {
    bytes.set(MAGIC);
    changes.push({ offset: 0, length: MAGIC.length, message: 'The magic becomes "ARBORICX".' });
  }
  return { bytes, changes, summary: `Writes the manifest in the binary encoding.${loss}` };
}

/** Field for field. The canonical writer would put its own roots and constants in place of the manifest's. */
function transcribe(file: Uint8Array, manifest: Manifest): Uint8Array {
  const closure = CLOSURES.indexOf(manifest.closure!.value);
  if (closure < 0)
    throw new Unwritable(`A binary manifest cannot say that the closure is ${quote(manifest.closure!.value)}.`);
  const writer = new ByteWriter().bytes(MANIFEST_MAGIC).u16(1).u16(0);
  const sized = (value: Uint8Array) => writer.u32(value.length).bytes(value);
  // Bytes that are not UTF-8 stay as they are, and a text in pieces is joined.
  const text = (found: Text) => sized(found.value.includes('\ufffd') ? slice(file, found) : encodeUtf8(found.value));
  const counting = <Item>(items: readonly Item[]): readonly Item[] => (writer.u32(items.length), items);

  for (const name of MANIFEST_TEXT_NAMES) text(manifest.texts[name]!);
  counting(manifest.capabilities!.items).forEach(text);
  writer.u8(closure);
  for (const { hash, role } of counting(manifest.roots!.items)) {
    writer.bytes(hash.value);
    text(role);
  }
  for (const { name, root, kind, abi } of counting(manifest.exports!.items)) {
    text(name).bytes(root.value);
    text(kind);
    text(abi);
  }
  const tagged = manifest.metadata!.items.flatMap(({ tag, value }) => (typeof tag === 'number' ? { tag, value } : []));
  for (const { tag, value } of counting(tagged)) {
    writer.u16(tag);
    sized(value.value);
  }
  // CBOR has no extension fields.
  return writer.u32(0).finish();
}
