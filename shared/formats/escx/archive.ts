import { between, contains, type ByteRange } from '../../bytes/range';
import { decodeUtf8Leniently, quote } from '../../bytes/text';
import type { Findings } from './codes';
import { placeOf, type ExpandedContent } from './content';

const BLOCK = 512;
const CHECKSUM = between(148, 156);
const FOLDER = '5';
/** Entries that only describe the next one. */
const EXTENSIONS = ['x', 'g', 'L', 'K'];

interface Member {
  readonly header: ByteRange;
  readonly path: string;
  /** What in it differs from build to build. */
  readonly variation: string | undefined;
}

export function checkDocs(content: ExpandedContent, findings: Findings): void {
  const members = readTar(content.bytes);
  if (!Array.isArray(members)) {
    const message = 'The docs section has a damaged or missing tar header; expected a tar archive.';
    findings.add('bad-docs', placeOf(content, members), message);
    return;
  }
  if (!members.some(({ path }) => path === 'README.md')) {
    findings.add('bad-docs', content.section.range, 'The docs archive has no README.md; expected one at its top.');
  }
  checkReproducible(content, members, findings);
}

/** The format does not say how test vectors are packed, so only a tar archive is looked into. */
export function checkTests(content: ExpandedContent, findings: Findings): void {
  const members = readTar(content.bytes);
  if (!Array.isArray(members)) return;
  if (!members.some(({ path }) => path === 'manifest.toml')) {
    findings.add(
      'bad-tests',
      content.section.range,
      'The tests archive has no manifest.toml; expected one at its top.',
    );
  }
  checkReproducible(content, members, findings);
}

function checkReproducible(content: ExpandedContent, members: readonly Member[], findings: Findings): void {
  for (const [i, { header, path, variation }] of members.entries()) {
    const previous = members[i - 1]?.path ?? '';
    const isSorted = previous <= path || previous.toLowerCase() <= path.toLowerCase();
    const fault = variation ?? (isSorted ? undefined : `follows ${quote(previous)}; expected alphabetical order`);
    if (!fault) continue;
    const message = () => `In the ${content.section.name} archive, ${quote(path)} ${fault}.`;
    findings.add('archive-not-reproducible', placeOf(content, header), message);
  }
}

/** The members, or the place of the first header that is not one. */
function readTar(bytes: Uint8Array): Member[] | ByteRange {
  const members: Member[] = [];
  for (let offset = 0; offset < bytes.length;) {
    const block = bytes.subarray(offset, offset + BLOCK);
    const header = { offset, length: block.length };
    if (block.every((byte) => byte === 0)) break;
    const text = (start: number, length: number) =>
      decodeUtf8Leniently(block.subarray(start, start + length)).split('\0', 1)[0]!;
    const number = (start: number, length: number) => parseInt(text(start, length).trim() || '0', 8);

    const size = number(124, 12);
    const isInside = size >= 0 && offset + BLOCK + size <= bytes.length;
    if (!isInside || number(CHECKSUM.offset, CHECKSUM.length) !== checksumOf(block)) return header;
    offset += BLOCK * (1 + Math.ceil(size / BLOCK));

    const type = text(156, 1);
    if (EXTENSIONS.includes(type)) continue;
    const prefix = text(257, 6) === 'ustar' ? text(345, 155) : '';
    const path = `${prefix && `${prefix}/`}${text(0, 100)}`.replace(/^\.\//, '');
    const [mode, expectedMode] = [number(100, 8), type === FOLDER ? 0o755 : 0o644];
    let variation: string | undefined;
    if (number(136, 12) !== 0) variation = 'has a timestamp; expected 0';
    else if (number(108, 8) !== 0 || number(116, 8) !== 0) variation = 'has an owner or group; expected 0';
    else if (mode !== expectedMode) variation = `has mode ${mode.toString(8)}; expected ${expectedMode.toString(8)}`;
    members.push({ header, path, variation });
  }
  return members;
}

/** The checksum counts its own bytes as spaces. */
function checksumOf(block: Uint8Array): number {
  return block.reduce((sum, byte, at) => sum + (contains(CHECKSUM, at) ? 0x20 : byte), 0);
}
