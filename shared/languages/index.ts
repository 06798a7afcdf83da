import { LAMB } from './lamb';
import type { Language } from './language';
import type { Module } from './module';
import { ParsedSource } from './parsed-source';
import { readDagSource } from './plain/dag-source';
import { isPlainTerm, readTermSource } from './plain/term-source';
import { readTernarySource } from './plain/ternary-source';
import { TREE } from './tree';

/** Each is also the ending of a file's name. */
export type Notation = 'tree' | 'lamb' | 'term' | 'dag' | 'ternary';

const LOOKS: readonly (readonly [Notation, RegExp])[] = [
  ['tree', /^(--|\S+[ \t]*=)/m],
  ['term', /^\s*[(△]|^\s*t[ \t(]+t\b/],
  ['dag', /^[ \t]*\S+[ \t]+(\S+[ \t]+)?△/m],
  ['ternary', /^\s*(0t)?[012][012\s]*$/],
];

export function notationNamed(fileName: string): Notation | undefined {
  const lowered = fileName.toLowerCase();
  if (lowered.endsWith('.lamb')) return 'lamb';
  return LOOKS.find(([notation]) => lowered.endsWith(`.${notation}`))?.[0];
}

/** By the look of a text's start. */
export function notationOfText(start: string): Notation | undefined {
  // Among the bytes of a binary file, some line is bound to look like source.
  return start.includes('\0') ? undefined : LOOKS.find(([, look]) => look.test(start))?.[0];
}

interface ReadOptions {
  /** What has not changed since this version of the text is not parsed again. */
  readonly earlier?: Module | undefined;
  /** For a `.lamb` file: what goes before its exports, and the language with the project's compiler. */
  readonly namespace?: string | undefined;
  readonly lamb?: Language | undefined;
}

export function readText(
  notation: Notation,
  text: string,
  { earlier, namespace, lamb = LAMB }: ReadOptions = {},
): Module {
  const parsed = earlier instanceof ParsedSource ? earlier : undefined;
  if (notation === 'lamb') return new ParsedSource(lamb, text, namespace, parsed);
  if (notation === 'ternary') return readTernarySource(text);
  if (notation === 'term' || isPlainTerm(text)) return readTermSource(text);
  if (notation === 'dag') return readDagSource(text);
  return new ParsedSource(TREE, text, '', parsed);
}
