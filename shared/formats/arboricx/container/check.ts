import { equalBytes, startsWith } from '../../../bytes/compare';
import { hexOffset, toHex } from '../../../bytes/hex';
import { counted, grouped } from '../../../bytes/quantity';
import { gapsIn, overlaps, slice, type ByteRange } from '../../../bytes/range';
import { decodeUtf8Leniently, quote } from '../../../bytes/text';
import { numberFix, textFix } from '../../../inspection/fix';
import type { Findings } from '../codes';
import { DIGEST_SHA256, HEADER_SIZE, MAGIC, SECTION_CRITICAL, SECTION_MANIFEST, SECTION_NODES } from '../constants';
import { MAGICS, type Dialect } from '../dialects';
import { identifyNonBundle } from '../impostors';
import { MAX_SECTIONS } from '../limits';
import {
  declaredEnd,
  directoryFits,
  ENTRY_SIZES,
  isRequired,
  sectionName,
  type Container,
  type Header,
  type Section,
} from './model';

const CUT_OFF = 'It was probably cut off during a download or copy: fetch it again.';
const HEADER_RANGE = { offset: 0, length: HEADER_SIZE };

/** Verification steps 1 to 3: the magic, the version and the directory. */
export function checkContainer(bytes: Uint8Array, container: Container, dialect: Dialect, findings: Findings): void {
  const { header, directory, sections } = container;
  if (!header) {
    checkHeaderless(bytes, findings);
    return;
  }
  checkMagic(header, dialect, findings);
  checkHeader(header, dialect, findings);
  const isDirectorySound = checkDirectory(header, ENTRY_SIZES[container.kind], bytes.length, findings);
  for (const section of sections) {
    checkSectionEntry(section, container, findings);
    if (section.isCut) reportCutSection(section, container, bytes.length, findings);
  }
  if (!isDirectorySound) return;
  if (directory && directory.length < header.sectionCount.value * ENTRY_SIZES[container.kind]) {
    const isUsual = header.sectionCount.value === 2 && directory.offset === HEADER_SIZE;
    const message = `A directory of ${counted(header.sectionCount.value, 'section')} at offset ${directory.offset} runs into the manifest.`;
    if (isUsual) findings.add('unknown-layout', directory, `${message} Its layout is not one we know.`);
    else findings.add('directory-out-of-bounds', header.sectionCount, message);
    return;
  }
  if (sections.length === 0 && directory?.length) {
    const message =
      'The layout of the directory is not one we know. This looks like an indexed bundle, but no place in its entries holds types, offsets and lengths that fit the file.';
    findings.add('unknown-layout', directory, message);
    return;
  }
  for (const [name, type] of [
    ['manifest', SECTION_MANIFEST],
    ['nodes', SECTION_NODES],
  ] as const) {
    if (container[name]) continue;
    const message = `The directory has ${counted(sections.length, 'section')} and no ${name} section (type ${type}); a bundle needs one.`;
    findings.add('section-missing', header.sectionCount, message);
  }
  if (!sections.some(({ isCut }) => isCut)) checkLayout(bytes, container, findings);
}

function checkHeaderless(bytes: Uint8Array, findings: Findings): void {
  const start = bytes.subarray(0, MAGIC.length);
  if (bytes.length === 0) {
    const message = `The file is empty; a bundle starts with a ${HEADER_SIZE}-byte header. The download, or the program that wrote it, probably failed.`;
    findings.add('header-truncated', HEADER_RANGE, message);
  } else if (MAGICS.some((magic) => startsWith(magic, start))) {
    const message = `The file ends after ${counted(bytes.length, 'byte')}, inside the ${HEADER_SIZE}-byte header. ${CUT_OFF}`;
    findings.add('header-truncated', HEADER_RANGE, message);
  } else {
    const message = `${identifyNonBundle(bytes) ?? 'This is not an Arboricx bundle.'} ${wrongMagic(start)}`;
    findings.add('bad-magic', { offset: 0, length: MAGIC.length }, message);
  }
}

const spelled = (magic: Uint8Array) => quote(decodeUtf8Leniently(magic)).replace('\\u0000', '\\0');

function wrongMagic(found: Uint8Array, expected = MAGIC): string {
  return `It starts with ${toHex(found, ' ')}; expected ${spelled(expected)} (${toHex(expected, ' ')}).`;
}

function checkMagic({ magic }: Header, dialect: Dialect, findings: Findings): void {
  const is = (known: Uint8Array | undefined) => known !== undefined && equalBytes(magic.value, known);
  if (is(dialect.magic)) return;
  if (is(dialect.toleratedMagic)) {
    findings.add('legacy-magic', magic, 'The magic is the early "ARBORIX\\0"; current readers expect "ARBORICX".');
    return;
  }
  const message = MAGICS.some(is)
    ? `The magic is ${is(MAGIC) ? '' : 'the early '}${spelled(magic.value)}, which does not go with this ${dialect.manifest === 'binary' ? 'binary' : dialect.manifest.toUpperCase()} manifest; expected ${spelled(dialect.magic)}.`
    : `The magic is damaged, though the rest looks like a bundle. ${wrongMagic(magic.value, dialect.magic)}`;
  findings.add('bad-magic', magic, message, () => textFix(magic, 'magic', dialect.magic));
}

function checkHeader({ major, minor, flags }: Header, dialect: Dialect, findings: Findings): void {
  if (major.value !== 1) {
    findings.add(
      'unsupported-version',
      major,
      `The major version is ${major.value}; expected 1. The rest is read as version 1.`,
      () => numberFix(major, 'major version', 1),
    );
  } else if (minor.value > dialect.minor) {
    findings.add(
      'newer-minor-version',
      minor,
      `The version is 1.${minor.value}; the newest known ${dialect.minor === 0 ? 'with such a directory ' : ''}is 1.${dialect.minor}, and the file is read as that.`,
    );
  }
  if (flags.value !== 0n) {
    findings.add(
      'reserved-flags',
      flags,
      `The header flags are ${hexOffset(flags.value)}; they are reserved and expected to be 0.`,
    );
  }
}

function checkDirectory(header: Header, entrySize: number, fileSize: number, findings: Findings): boolean {
  const { directoryOffset, sectionCount } = header;
  const start = directoryOffset.value;
  if (start < HEADER_SIZE || start > fileSize) {
    const where = start < HEADER_SIZE ? 'inside the header' : `past the end of the file (${counted(fileSize, 'byte')})`;
    findings.add(
      'directory-out-of-bounds',
      directoryOffset,
      `The directory offset is ${grouped(start)}, ${where}; expected ${HEADER_SIZE}.`,
      () => numberFix(directoryOffset, 'directory offset', HEADER_SIZE),
    );
    return false;
  }
  if (!directoryFits(header, entrySize, fileSize)) {
    const needed = `A directory of ${counted(sectionCount.value, 'section')} needs ${grouped(sectionCount.value * entrySize)} bytes`;
    const advice = sectionCount.value <= 3 ? CUT_OFF : 'Most bundles have 2 sections.';
    findings.add(
      'directory-out-of-bounds',
      sectionCount,
      `${needed}, but the file has ${grouped(fileSize - Number(start))} left. ${advice}`,
    );
    return false;
  }
  if (sectionCount.value > MAX_SECTIONS) {
    findings.add(
      'limit-exceeded',
      sectionCount,
      `The directory has ${grouped(sectionCount.value)} sections; the limit is ${grouped(MAX_SECTIONS)}.`,
    );
    return false;
  }
  if (start !== BigInt(HEADER_SIZE)) {
    findings.add(
      'directory-offset',
      directoryOffset,
      `The directory is at offset ${start}; some readers expect it at ${HEADER_SIZE}, right after the header.`,
    );
  }
  return true;
}

function checkSectionEntry(section: Section, container: Container, findings: Findings): void {
  const { type, version, flags, compression, digestAlgorithm } = section;
  const name = sectionName(section);
  if (isRequired(section)) {
    if (section !== container.manifest && section !== container.nodes) {
      findings.add('section-duplicate', type, `This is a second ${name} section; a bundle has exactly one.`);
    }
    if (version && version.value !== 1) {
      findings.add(
        'section-version',
        version,
        `The ${name} section has version ${version.value}; expected 1, and it is read as that.`,
      );
    }
  } else if (flags && flags.value & SECTION_CRITICAL) {
    findings.add(
      'unknown-critical-section',
      type,
      `Section type ${type.value} is unknown but marked critical; only 1 (manifest) and 2 (nodes) may be.`,
    );
  }
  if (flags && flags.value & ~SECTION_CRITICAL) {
    findings.add(
      'reserved-flags',
      flags,
      `The ${name} section has flags ${hexOffset(flags.value)}; only bit 0 (critical) has a meaning.`,
    );
  }
  if (compression && compression.value !== 0) {
    findings.add(
      // That a bare entry has this field here is only assumed.
      container.kind === 'bare' ? 'unfamiliar-value' : 'unsupported-compression',
      compression,
      `The ${name} section names compression ${compression.value}; expected 0 (none).`,
      () => numberFix(compression, 'compression', 0),
    );
  }
  if (digestAlgorithm && digestAlgorithm.value !== DIGEST_SHA256) {
    findings.add(
      'unsupported-digest',
      digestAlgorithm,
      `The ${name} section names digest algorithm ${digestAlgorithm.value}; expected 1 (SHA-256).`,
      () => numberFix(digestAlgorithm, 'digest algorithm', DIGEST_SHA256),
    );
  }
}

function reportCutSection(section: Section, { sections }: Container, fileSize: number, findings: Findings): void {
  const { offset, length } = section;
  const subject = `The ${sectionName(section)} section`;
  if (offset.value > fileSize) {
    findings.add('section-out-of-bounds', offset, () => {
      const followsCut = sections.some((other) => other !== section && declaredEnd(other) === offset.value);
      const message = `${subject} starts at offset ${grouped(offset.value)}, past the end of the file (${counted(fileSize, 'byte')}).`;
      return followsCut ? `${message} ${CUT_OFF}` : message;
    });
    return;
  }
  const missing = declaredEnd(section) - BigInt(fileSize);
  const message = `${subject} is declared as ${counted(length.value, 'byte')}, but the file ends ${counted(missing, 'byte')} early.`;
  // Another section inside the declared range shows that the length is wrong, not the file short.
  const coversAnother = sections.some((other) => other.offset.value > offset.value && !other.isCut);
  findings.add(
    'section-out-of-bounds',
    length,
    coversAnother || length.value >= 2n ** 40n ? message : `${message} ${CUT_OFF}`,
  );
}

function checkLayout(bytes: Uint8Array, { kind, directory, sections }: Container, findings: Findings): void {
  const claims: { name: string; range: ByteRange }[] = [{ name: 'header', range: HEADER_RANGE }];
  if (directory) claims.push({ name: 'directory', range: directory });
  for (const section of sections.filter(({ data }) => data.length > 0)) {
    const name = `${sectionName(section)} section`;
    const other = claims.find(({ range }) => overlaps(range, section.data));
    if (other) {
      const message = `The ${name} at ${hexOffset(section.data.offset)} overlaps the ${other.name} at ${hexOffset(other.range.offset)}; each is expected to have bytes of its own.`;
      findings.add('section-overlap', section.offset, message);
    }
    claims.push({ name, range: section.data });
  }
  for (const gap of gapsIn(
    { offset: 0, length: bytes.length },
    claims.map(({ range }) => range),
  )) {
    findings.add(
      'unclaimed-bytes',
      gap,
      `No section claims ${counted(gap.length, 'byte')} here${guessGap(slice(bytes, gap))}${kind === 'digested' ? ', and no digest covers them' : ''}.`,
    );
  }
}

function guessGap(gap: Uint8Array): string {
  if (gap.length <= 2 && gap.at(-1) === 0x0a) return ' (a line end, as a text editor adds)';
  return gap.length <= 4096 && gap.every((byte) => byte === 0) ? ' (zero padding)' : '';
}
