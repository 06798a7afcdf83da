import { mentionName } from '../languages/tree/syntax/names';
import type { SourceError } from '../languages/tree/syntax/source-error';
import { borrowingsOf, listFiles } from './faults';
import { placeIn, type ProgramFile } from './file';
import { borrowedBy, type Lenders } from './lenders';

const MAX_WARNINGS_A_FILE = 20;

/** Likely slips in a file, each at a place in it. */
export function warningsOf(file: ProgramFile, lenders: Lenders): SourceError[] {
  return [...file.module.warnings, ...staleBorrowings(file, lenders)];
}

/** The same as lines of text: for `own` files all of them, and for the others what bears on those. */
export function warningLines(own: readonly ProgramFile[], lenders: Lenders): string[] {
  const line = (file: ProgramFile, message: string, offset?: number) => `${placeIn(file, offset)}: warning: ${message}`;
  const isOwn = new Set(own);
  const skipped = lenders.files.flatMap((file) =>
    file.unreadable ? line(file, `It lends no names. ${file.unreadable.message}`, file.unreadable.offset) : [],
  );
  const slips = lenders
    .neededBy(own)
    .flatMap((file) => [
      ...(file.warning === undefined ? [] : [line(file, file.warning)]),
      ...(isOwn.has(file) ? warningsOf(file, lenders) : staleBorrowings(file, lenders))
        .slice(0, MAX_WARNINGS_A_FILE)
        .map(({ message, offset }) => line(file, message, offset)),
    ]);
  return [...skipped, ...slips];
}

/** The first use of each name that comes from a bundle which looks like the output of these very sources. */
function staleBorrowings(user: ProgramFile, lenders: Lenders): SourceError[] {
  const pending = new Set(borrowedBy(user));
  return [...borrowingsOf(user)].flatMap(({ reference: { name, offset, length } }) => {
    const lender = pending.delete(name) ? lenders.of(name, user)[0]?.file : undefined;
    const sources = lender && lender.text === undefined ? likelySourcesOf(lender, lenders) : [];
    if (sources.length === 0) return [];
    const looks = `${mentionName(name)} comes from ${lender!.name}, which looks like the output of ${listFiles(sources)}`;
    return { offset, length, message: `${looks}. If its source has been removed, this is old code.` };
  });
}

const likelySources = new WeakMap<Lenders, Map<ProgramFile, ProgramFile[]>>();

/**
 * A bundle looks like output when sources export at least half of its names, or when it has every export of a source
 * that has several. A library that merely shares a name or two with the project is neither.
 */
export function likelySourcesOf(bundle: ProgramFile, lenders: Lenders): ProgramFile[] {
  const known = likelySources.get(lenders) ?? new Map<ProgramFile, ProgramFile[]>();
  likelySources.set(lenders, known);
  if (known.has(bundle)) return known.get(bundle)!;
  const names = new Set(bundle.exports.map(({ name }) => name));
  const sharedBy = ({ exports }: ProgramFile) => exports.map(({ name }) => name).filter((name) => names.has(name));
  const sharing = lenders.files.filter((file) => file.text !== undefined && sharedBy(file).length > 0);
  const isWhole = (file: ProgramFile) =>
    sharedBy(file).length === file.exports.length &&
    (file.exports.length > 1 || [...borrowedBy(file)].some((name) => names.has(name)));
  // The name that it lends is one that no source has.
  const isMostly = 2 * new Set(sharing.flatMap(sharedBy)).size >= names.size - 1;
  return known.set(bundle, isMostly ? sharing : sharing.filter(isWhole)).get(bundle)!;
}
