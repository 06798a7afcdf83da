import { printable } from '../bytes/text';
import { expectedOf, type ExpectTest } from '../languages/expect-tests';
import { ParsedSource } from '../languages/parsed-source';
import type { Entry, ProgramFile } from './file';

/** Beside a source, where its tests' files are kept. */
export const OUTPUT_FOLDER = 'expect-test-out';
const MAX_LABEL_LENGTH = 100;

export function testsOf({ module }: ProgramFile): readonly ExpectTest[] {
  return module instanceof ParsedSource ? module.tests : [];
}

/** The expression, on one line. */
export function labelOf({ text }: ProgramFile, { span }: ExpectTest): string {
  return printable(
    text!
      .slice(span.start, span.end)
      .replace(/\s*[\r\n]\s*/g, ' ')
      .replaceAll('\t', ' '),
    MAX_LABEL_LENGTH,
  );
}

export function recordedFor({ module }: ProgramFile, { extent }: ExpectTest): string | undefined {
  const { text, language } = module as ParsedSource;
  return expectedOf(text, extent, language);
}

export function entriesOf(file: ProgramFile, { definition, renderer }: ExpectTest): Entry[] {
  return [definition, ...(renderer ? [renderer] : [])].map((one) => ({ file, definition: one }));
}
