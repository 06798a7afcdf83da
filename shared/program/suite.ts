// The tests of some files, and what it takes to run them and to record their results.
import { equalBytes } from '../bytes/compare';
import { encodeUtf8 } from '../bytes/text';
import { recording, replaced, withoutOrphans } from '../languages/expect-tests';
import type { ParsedSource } from '../languages/parsed-source';
import type { Entry, ProgramFile } from './file';
import type { Linker } from './link';
import { testsOf } from './test-cases';

/** The texts that a compiler has to translate for these definitions, by their files. */
export function lambCodes(linker: Linker, entries: readonly Entry[]): Map<ProgramFile, string[]> {
  const codes = new Map<ProgramFile, string[]>();
  if (linker.lenders.files.every(({ namespace }) => namespace === undefined)) return codes;
  for (const { file, definition } of linker.reach(entries)!.values()) {
    if (file.namespace === undefined || definition.error || definition.code === undefined) continue;
    (codes.get(file) ?? codes.set(file, []).get(file)!).push(definition.code);
  }
  return codes;
}

/** A file's text with these results, by the index of their tests. A `whole` update also takes out those of no test. */
export function withResults(file: ProgramFile, results: ReadonlyMap<number, string>, isWhole: boolean): string {
  const { language, text } = file.module as ParsedSource;
  const tests = testsOf(file);
  const edits = [...results].flatMap(([index, result]) => recording(text, tests[index]!, result, language));
  // In a .tree file, such a comment below a definition may be older than tests are.
  const orphans = isWhole && file.namespace !== undefined ? withoutOrphans(text, tests, language) : [];
  return replaced(
    text,
    [...edits, ...orphans].sort((a, b) => a.start - b.start),
  );
}

/** `after` in the encoding in which `bytes` hold `before`. Undefined if they hold more than that text and a byte-order mark. */
export function encodedLike(bytes: Uint8Array, before: string, after: string): Uint8Array | undefined {
  const utf16 = (isLittleEndian: boolean) => (text: string) => {
    const view = new DataView(new ArrayBuffer(2 * text.length));
    for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), isLittleEndian);
    return new Uint8Array(view.buffer);
  };
  for (const encode of [encodeUtf8, utf16(true), utf16(false)]) {
    for (const mark of ['', '\ufeff']) if (equalBytes(encode(mark + before), bytes)) return encode(mark + after);
  }
  return undefined;
}
