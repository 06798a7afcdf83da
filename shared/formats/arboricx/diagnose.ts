import { grouped } from '../../bytes/quantity';
import { endOf, gapsIn, slice, type Located } from '../../bytes/range';
import type { Finding } from '../../inspection/finding';
import { applyFix, numberFix } from '../../inspection/fix';
import { HEADER_SIZE } from './constants';
import { isRequired, sectionName, type Container } from './container/model';
import type { Frame } from './frame';
import type { Manifest } from './manifest/model';

/** Each trial reads the manifest again, and no more than this is read in all. */
const MAX_TRIED_BYTES = 4 * 2 ** 20;
const USUAL_SECTION_COUNT = 2;
const LENGTHS_TRIED = 3;
/** A root with the role "root". */
const SMALLEST_USUAL_ENTRY = 12;
const DERAILMENTS = ['manifest-truncated', 'manifest-trailing-bytes'];
const OTHER_LAYOUT = 'If the file is as its tool wrote it, the layout of its manifest is not one we know.';

interface Suspect {
  readonly name: string;
  readonly stored: Located<number | bigint>;
  readonly value: number;
}

/**
 * A wrong offset, length or count derails all that is read after it, and shows far from where it is. With no digest to
 * ask, this tries the values that the structure suggests, and reports the one with which the whole file is in order.
 */
export async function diagnose(
  bytes: Uint8Array,
  { container, manifest }: Frame,
  findings: Finding[],
  isValid: (trial: Uint8Array) => Promise<boolean>,
): Promise<Finding[]> {
  const manifestSize = container.manifest?.data.length ?? 0;
  const isDerailed = findings.some(({ code }) => DERAILMENTS.includes(code));
  const suspects = [
    ...directorySuspects(bytes, container),
    ...(manifest && isDerailed ? manifestSuspects(bytes, manifest, manifestSize) : []),
  ].filter(({ stored, value }) => Number(stored.value) !== value);
  const affordable = Math.max(8, MAX_TRIED_BYTES / (manifestSize + 1));
  let trial: Uint8Array | undefined;
  for (const { name, stored, value } of suspects.slice(0, affordable)) {
    const fix = numberFix(stored, name, value);
    if (!fix) continue;
    applyFix((trial ??= new Uint8Array(bytes)), fix);
    if (await isValid(trial)) {
      const { offset, length } = stored;
      const code = findings.find((found) => found.severity === 'error' && found.offset === offset)?.code;
      const message = `The ${name} is ${grouped(stored.value)}. Expected ${grouped(value)}, with which the whole file is in order.`;
      return [{ code: code ?? 'wrong-number', severity: 'error', offset, length, message, fix }];
    }
    trial.set(slice(bytes, stored), stored.offset);
  }
  return findings.map((finding) =>
    DERAILMENTS.includes(finding.code) ? { ...finding, message: `${finding.message} ${OTHER_LAYOUT}` } : finding,
  );
}

function directorySuspects(bytes: Uint8Array, { header, directory, sections }: Container): Suspect[] {
  if (!header || !directory) return [];
  const count = { name: 'section count', stored: header.sectionCount };
  const misplaced = sections.filter(isRequired).flatMap((section) => {
    const others = sections.filter((other) => other !== section).map(({ data }) => data);
    const room = gapsIn({ offset: 0, length: bytes.length }, [
      { offset: 0, length: HEADER_SIZE },
      directory,
      ...others,
    ]);
    const of = `of the ${sectionName(section)} section`;
    return room.flatMap((gap): Suspect | never[] => {
      if (gap.offset === Number(section.offset.value))
        return { name: `length ${of}`, stored: section.length, value: gap.length };
      const isSameSize = gap.length === Number(section.length.value);
      return isSameSize ? { name: `offset ${of}`, stored: section.offset, value: gap.offset } : [];
    });
  });
  return [
    { name: 'directory offset', stored: header.directoryOffset, value: HEADER_SIZE },
    { ...count, value: Math.max(sections.length, USUAL_SECTION_COUNT) },
    ...misplaced,
  ];
}

function manifestSuspects(bytes: Uint8Array, { lengths = [], counts = [] }: Manifest, size: number): Suspect[] {
  // What follows a text is a small number, so the text ends at the next zero byte.
  const wrongLengths: Suspect[] = [];
  for (const { name, stored } of lengths) {
    const value = bytes.indexOf(0, endOf(stored)) - endOf(stored);
    if (value !== stored.value && wrongLengths.push({ name, stored, value }) === LENGTHS_TRIED) break;
  }
  const wrongCounts = counts.flatMap(({ name, stored }) => {
    const cleared = [8, 16, 24].map((shift) => (stored.value & ~(0xff << shift)) >>> 0);
    const lowByte = Array.from({ length: 256 }, (_, byte) => stored.value - (stored.value % 256) + byte);
    return [...cleared, ...lowByte]
      .filter((value) => value * SMALLEST_USUAL_ENTRY <= size)
      .map((value, rank) => ({ name, stored, value, rank }));
  });
  return [...wrongLengths, ...wrongCounts.sort((a, b) => a.rank - b.rank)];
}
