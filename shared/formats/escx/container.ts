import { crcText } from '../../bytes/crc32';
import { hexOffset, hexPreview } from '../../bytes/hex';
import { counted, grouped } from '../../bytes/quantity';
import { between, endOf, gapsIn } from '../../bytes/range';
import { startsWith } from '../../bytes/compare';
import { encodeUtf8 } from '../../bytes/text';
import { explainStart } from '../impostors';
import type { Findings } from './codes';
import { HEADER_BYTES, tableEnd, TRAILER_BYTES, type Package, type Section } from './layout';
import { MAX_SECTIONS } from './limits';
import { FLAG_NAMES, SECTION_TYPES, type SectionType } from './shapes';

const MAGIC = encodeUtf8('ESCX');
const KNOWN_VERSIONS = ['1.0', '0.1'];

/** Checks all that frames the sections. */
export function checkContainer(bytes: Uint8Array, escx: Package, findings: Findings): void {
  const start = bytes.subarray(0, MAGIC.length);
  if (!startsWith(MAGIC, start)) {
    const message = `The file starts with ${hexPreview(start)}; expected ${hexPreview(MAGIC)} ("ESCX").`;
    findings.add('bad-magic', between(0, MAGIC.length), explainStart(bytes, message));
  }
  if (!escx.header.isWhole) {
    const message = `The header needs ${HEADER_BYTES} bytes, but the file has ${bytes.length}.`;
    findings.add('truncated', between(escx.header.length, bytes.length), message);
    return;
  }
  // With no magic and no table, this is some other kind of file, and more findings would be noise.
  if (findings.count('bad-magic') > 0 && !escx.sections) return;
  checkHeader(bytes.length, escx, findings);
  if (!escx.sections) return;
  for (const section of escx.sections) checkEntry(section, escx.sections, bytes.length, findings);
  for (const type of SECTION_TYPES) checkPresence(type, escx.header, escx.sections, findings);
  checkTrailerPlace(bytes.length, escx, findings);
}

function checkHeader(fileSize: number, { header, headerCrc, sections }: Package, findings: Findings): void {
  const magicVersion = header.hex('magic version');
  if (magicVersion.value !== '0001') {
    findings.add(
      'unsupported-version',
      magicVersion,
      `The version in the magic is ${magicVersion.value}; expected 0001.`,
    );
  }
  const [major, minor] = [header.number('major version'), header.number('minor version')];
  const version = `${major.value}.${minor.value}`;
  if (!KNOWN_VERSIONS.includes(version)) {
    const message = `The format version is ${version}; expected ${KNOWN_VERSIONS.join(' or ')}.`;
    if (major.value === 1) findings.add('newer-version', minor, message);
    else findings.add('unsupported-version', major, message);
  }
  const reserved = header.hex('reserved');
  if (reserved.value !== '0000') {
    findings.add('reserved-not-zero', reserved, `The reserved bytes are ${reserved.value}; expected zero.`);
  }
  const flags = header.number('flags');
  if (flags.value >> FLAG_NAMES.length !== 0) {
    findings.add(
      'reserved-not-zero',
      flags,
      `The flags are ${hexOffset(flags.value)}; expected bits 5 to 15 to be zero.`,
    );
  }
  const size = header.number('file size');
  if (size.value !== fileSize) {
    const message = `The header declares ${counted(size.value, 'byte')}, but the file has ${grouped(fileSize)}.`;
    findings.add('file-size-mismatch', size, message);
  }
  const crc = header.number('header CRC');
  if (crc.value !== headerCrc) {
    const message = `The header CRC is ${crcText(crc.value)}, but the bytes before it give ${crcText(headerCrc!)}. It holds in neither byte order.`;
    findings.add('header-crc-mismatch', crc, message);
  }
  const count = header.number('section count');
  if (count.value > MAX_SECTIONS) {
    findings.add(
      'too-many-sections',
      count,
      `The section count is ${grouped(count.value)}; expected at most ${MAX_SECTIONS}.`,
    );
  } else if (!sections) {
    const message = `A table of ${counted(count.value, 'section')} ends at ${hexOffset(tableEnd(count.value))}, but the file ends at ${hexOffset(fileSize)}.`;
    findings.add('truncated', count, message);
  }
}

function checkEntry(section: Section, sections: readonly Section[], fileSize: number, findings: Findings): void {
  const { entry, typeId, name, range, obstacle } = section;
  const [type, offset] = [entry.number('type'), entry.number('offset')];
  const earlier = sections.slice(0, sections.indexOf(section));
  const previous = earlier.at(-1);
  const spans = `The ${name} section spans ${hexOffset(range.offset)} to ${hexOffset(endOf(range))}`;

  if (!section.type)
    findings.add('unknown-section', type, `The section type is ${typeId}; expected 1 to ${SECTION_TYPES.length}.`);
  if (earlier.some((other) => other.typeId === typeId)) {
    findings.add('duplicate-section', type, `This is a second ${name} section; expected each type once.`);
  } else if (previous && previous.typeId > typeId) {
    const message = `The ${name} section (type ${typeId}) is listed after type ${previous.typeId}; expected ascending types.`;
    findings.add('section-order', type, message);
  } else if (previous && !previous.obstacle && !obstacle && range.length > 0 && range.offset < previous.range.offset) {
    findings.add(
      'section-order',
      offset,
      `${spans}, before the ${previous.name} section; expected the order of the table.`,
    );
  }

  if (obstacle === 'bounds') {
    const first = tableEnd(sections.length);
    const culprit = range.offset < first || range.offset > fileSize ? offset : entry.number('stored size');
    const message = `${spans}; expected it between the table's end at ${hexOffset(first)} and the file's at ${hexOffset(fileSize)}.`;
    findings.add('section-out-of-bounds', culprit, message);
  } else if (obstacle) {
    findings.add(
      'section-overlap',
      offset,
      `${spans}, and so overlaps the ${obstacle.name} section; expected no shared bytes.`,
    );
  }
  for (const unused of ['flags', 'reserved'] as const) {
    const bits = entry.number(unused);
    if (bits.value === 0) continue;
    const message = `The ${unused} field of the ${name} section is ${hexOffset(bits.value)}; expected 0, as no bit of it has a meaning.`;
    findings.add('unknown-section-bits', bits, message);
  }
}

function checkPresence(type: SectionType, header: Package['header'], sections: readonly Section[], findings: Findings) {
  const isPresent = sections.some(({ typeId }) => typeId === type.id);
  if (type.required && !isPresent) {
    const message = `The table has no ${type.name} section (type ${type.id}); every package needs one.`;
    findings.add('missing-section', header.number('section count'), message);
  }
  if (!type.flag) return;
  const flags = header.number('flags');
  const isSet = (flags.value & (1 << FLAG_NAMES.indexOf(type.flag))) !== 0;
  if (isSet === isPresent) return;
  const message = `${type.flag} is ${isSet ? 'set' : 'clear'}, but the table has ${isSet ? 'no' : 'a'} ${type.name} section.`;
  findings.add('flag-mismatch', flags, message);
}

function checkTrailerPlace(fileSize: number, { trailer, sections = [] }: Package, findings: Findings): void {
  if (!trailer) return;
  if (!trailer.isWhole) {
    const rest = between(trailer.offset, fileSize);
    const message = `Found ${counted(rest.length, 'byte')} after the last section; expected a signature trailer of ${grouped(TRAILER_BYTES)}.`;
    findings.add('missing-trailer', rest, message);
    return;
  }
  const version = trailer.number('signature version');
  if (version.value !== 1) {
    findings.add('unsupported-version', version, `The signature version is ${version.value}; expected 1.`);
  }
  if (endOf(trailer) < fileSize) {
    const rest = between(endOf(trailer), fileSize);
    findings.add('trailing-bytes', rest, `Found ${counted(rest.length, 'byte')} after the trailer; expected none.`);
  }
  if (sections.some(({ obstacle }) => obstacle)) return;
  const claimed = sections.map(({ range }) => range);
  for (const gap of gapsIn(between(tableEnd(sections.length), trailer.offset), claimed)) {
    const message = `Found ${counted(gap.length, 'byte')} outside every section, where no checksum or signature reaches.`;
    findings.add('unclaimed-bytes', gap, message);
  }
}
