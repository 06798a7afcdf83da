// Puts what the linker found into words.
import { grouped } from '../bytes/quantity';
import { standardNames } from '../languages/tree/standard';
import { mentionName, suggestion } from '../languages/tree/syntax/names';
import type { SourceError } from '../languages/tree/syntax/source-error';
import { placeIn, positionIn, type InputError, type ProgramFile } from './file';
import { borrowedBy, type Lenders } from './lenders';
import type { Fault, Linker, Use } from './link';

/** VS Code silently drops a file's problems past 1,000. */
export const MAX_SOURCE_ERRORS = 500;
/** Each suggestion looks at every name, so later errors go without. */
const ERRORS_WITH_SUGGESTIONS = 20;
const LISTED = 5;

/** At its place in the fault's own file. */
export function explain(fault: Fault, lenders: Lenders, maySuggest = true): SourceError {
  if (fault.kind === 'error') return fault.error;
  const { offset, length, name } = fault.reference;
  const at = (message: string) => ({ offset, length, message });
  if (fault.kind === 'unknown') return at(whyUnknown(fault, lenders, maySuggest));
  if (fault.kind === 'ambiguous') {
    return at(
      `${mentionName(name)} is ambiguous: it is exported by ${listFiles(fault.rivals.map(({ file }) => file))}.`,
    );
  }
  const links = fault.links
    .slice(0, LISTED)
    .map(({ reference, lender }) => `uses ${mentionName(reference.name)} of ${lender.name}`);
  const rest = fault.links.length > LISTED ? ', and so on' : '';
  return at(`These definitions form a cycle: ${fault.file.name} ${links.join(', which ')}${rest}.`);
}

export function inputErrorOf(fault: Fault, lenders: Lenders): InputError {
  const { message, offset } = explain(fault, lenders);
  return errorIn(fault.file, offset, message, lenders);
}

export function errorIn(
  file: ProgramFile,
  offset: number | undefined,
  message: string,
  { files }: Lenders,
): InputError {
  return { message, input: files.indexOf(file), ...positionIn(file, offset) };
}

/** For someone who used `name` and is not looking at the place of the fault. */
export function whyUnusable(name: string, fault: Fault, lenders: Lenders, maySuggest = true): string {
  const { offset, message } = explain(fault, lenders, maySuggest);
  return `${mentionName(name)} has an error, or uses a definition that has one. ${placeIn(fault.file, offset)}: ${message}`;
}

/** A file's own faults, in order: its errors, and the names that it cannot get. */
export function ownFaultsOf(file: ProgramFile, linker: Linker): Fault[] {
  const faults: Fault[] = file.module.errors
    .slice(0, MAX_SOURCE_ERRORS)
    .map((error) => ({ kind: 'error', file, error }));
  for (const use of borrowingsOf(file)) {
    if (faults.length === 2 * MAX_SOURCE_ERRORS) break;
    const fault = linker.faultOfUse(use);
    if (fault && isAt(fault, use)) faults.push(fault);
  }
  const offsetOf = (fault: Fault) => (fault.kind === 'error' ? fault.error : fault.reference).offset;
  return faults.sort((a, b) => offsetOf(a) - offsetOf(b)).slice(0, MAX_SOURCE_ERRORS);
}

/** All that keeps a definition of this file from running, each at a place in this file. */
export function errorsOf(file: ProgramFile, linker: Linker): SourceError[] {
  const errors = file.module.errors.slice(0, MAX_SOURCE_ERRORS);
  let count = 0;
  for (const use of borrowingsOf(file)) {
    const fault = linker.faultOfUse(use);
    if (!fault) continue;
    const { name, offset, length } = use.reference;
    const maySuggest = count < ERRORS_WITH_SUGGESTIONS;
    if (isAt(fault, use)) errors.push(explain(fault, linker.lenders, maySuggest));
    else errors.push({ offset, length, message: whyUnusable(name, fault, linker.lenders, maySuggest) });
    if (++count === MAX_SOURCE_ERRORS) break;
  }
  return errors.sort((a, b) => a.offset - b.offset).slice(0, MAX_SOURCE_ERRORS);
}

function isAt(fault: Fault, { reference }: Use): boolean {
  return fault.kind !== 'error' && fault.reference === reference;
}

export function* borrowingsOf(file: ProgramFile): Generator<Use> {
  let previous;
  for (const { references } of file.module.definitions) {
    // The names that one line defines share its references.
    if (references !== previous) for (const reference of references) if (!reference.target) yield { file, reference };
    previous = references;
  }
}

function whyUnknown({ file, reference }: Use, lenders: Lenders, maySuggest: boolean): string {
  const { name } = reference;
  const others = lenders.files.filter((other) => other !== file);
  const unreadable = others.filter((other) => other.unreadable);
  const caveat = unreadable.length > 0 ? ` ${listFiles(unreadable)} could not be read.` : '';
  const lent = maySuggest
    ? [...others.flatMap(({ exports }) => exports.map((found) => found.name)), ...standardNames()]
    : undefined;
  // Only files that the user named are worth listing.
  if (file.module.whyUnknown && (others.length === 0 || file.group === undefined))
    return [file.module.whyUnknown(reference, lent) + caveat, file.warning].filter(Boolean).join(' ');
  const users = others.filter((other) => borrowedBy(other).has(name));
  const near = lent
    ? suggestion(
        name,
        [...lenders.names(), ...standardNames()].filter((other) => other !== name),
      )
    : '';
  const missing = `${mentionName(name)} is not defined above, nor exported by ${listFiles(others, 'or')}.`;
  return `${missing}${near}${users.length > 0 ? ` It is also used by ${listFiles(users)}.` : ''}${caveat}`;
}

export function listFiles(files: readonly ProgramFile[], conjunction = 'and'): string {
  const names = files.slice(0, LISTED).map(({ name }) => name);
  const more = files.length - names.length;
  const last = more > 0 ? `${grouped(more)} more` : names.pop()!;
  return names.length > 0 ? `${names.join(', ')} ${conjunction} ${last}` : last;
}
