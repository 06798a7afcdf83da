import { createHash } from 'node:crypto';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest();

/** The sections of a well-formed bundle, read without the product's decoder. */
export function sectionsOf(bundle) {
  const file = Buffer.from(bundle);
  return Array.from({ length: file.readUInt32BE(12) }, (_, index) => {
    const entry = 32 + 60 * index;
    const offset = Number(file.readBigUInt64BE(entry + 12));
    const data = file.subarray(offset, offset + Number(file.readBigUInt64BE(entry + 20)));
    return { type: file.readUInt32BE(entry), flags: file.readUInt16BE(entry + 6), data };
  });
}

/** A bundle of these sections with true digests. A section with an `offset` is declared there and adds no data. */
export function assemble(sections, directoryOffset = 32) {
  const head = Buffer.alloc(directoryOffset + 60 * sections.length);
  head.write('ARBORICX');
  head.writeUInt16BE(1, 8);
  head.writeUInt32BE(sections.length, 12);
  head.writeBigUInt64BE(BigInt(directoryOffset), 24);
  let end = head.length;
  sections.forEach(({ type, flags = 0, data, offset }, index) => {
    const entry = head.subarray(directoryOffset + 60 * index);
    entry.writeUInt32BE(type);
    entry.writeUInt16BE(1, 4);
    entry.writeUInt16BE(flags, 6);
    entry.writeUInt16BE(1, 10);
    entry.writeBigUInt64BE(BigInt(offset ?? end), 12);
    entry.writeBigUInt64BE(BigInt(data.length), 20);
    sha256(data).copy(entry, 28);
    if (offset === undefined) end += data.length;
  });
  return new Uint8Array(
    Buffer.concat([head, ...sections.filter(({ offset }) => offset === undefined).map(({ data }) => data)]),
  );
}

/** The bundle with one section's data changed, and its digest made to agree. */
export function withSection(bundle, type, change) {
  return assemble(
    sectionsOf(bundle).map((section) =>
      section.type === type ? { ...section, data: change(Buffer.from(section.data)) } : section,
    ),
  );
}

export function withByte(bytes, offset, value) {
  return Uint8Array.from(bytes).fill(value, offset, offset + 1);
}
