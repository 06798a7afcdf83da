import { tooLarge } from '../bytes/limits';
import { positionOf, type SourceError } from '../languages/tree/syntax/source-error';
import type { LimitName } from '../calculus/limits';
import { readDagSource } from '../languages/plain/dag-source';
import { decodeSource } from '../languages/decode';
import type { SourceReader } from '../languages/module';
import { isPlainTerm, readTermSource } from '../languages/plain/term-source';
import { readTernarySource } from '../languages/plain/ternary-source';
import { readTreeSource } from '../languages/tree/tree-source';
import { cite, firstError, type Finding } from '../inspection/finding';
import type { Host } from '../formats/format';
import { BUNDLE_FORMAT, detectFormat, formatNamed, notABundle } from '../formats/registry';
import { hasTricuSyntax, isTricuSource, TRICU_SOURCE } from '../formats/tricu-source';
import { openBundle, type Bundle } from '../formats/arboricx/bundle';
import { contentOf, type Content } from '../formats/arboricx/writer/content';

export const MAX_SOURCE_BYTES = 64 * 2 ** 20;

const SNIFFED_BYTES = 4096;
const NOTATIONS = [
  { fileName: /\.tree$/i, content: /^(--|\S+[ \t]*=)/m, read: readTreeSource },
  { fileName: /\.term$/i, content: /^\s*[(△]|^\s*t[ \t(]+t\b/, read: readTermSource },
  { fileName: /\.dag$/i, content: /^[ \t]*\S+[ \t]+(\S+[ \t]+)?△/m, read: readDagSource },
  { fileName: /\.ternary$/i, content: /^\s*(0t)?[012][012\s]*$/, read: readTernarySource },
];

export interface PackInput {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface PackError {
  message: string;
  /** An index into the inputs. */
  input?: number;
  /** From 1. */
  line?: number;
  /** From 1, in characters. */
  column?: number;
  limit?: LimitName;
}

export class PackFault extends Error {
  constructor(readonly error: PackError) {
    super(error.message);
  }
}

export type OpenedInput =
  | { readonly content: Required<Content>; readonly bundle: Bundle }
  | { readonly text: string; readonly read: SourceReader };

export function faultIn(input: number, text: string, { offset, message }: SourceError): PackFault {
  return new PackFault({ message, input, ...positionOf(text, offset) });
}

/** Throws a `PackFault`. */
export async function openInput({ name, bytes }: PackInput, input: number, host: Host): Promise<OpenedInput> {
  const read = readerFor(name, bytes);
  if (!read) {
    const bundle = await openBundle(bytes, host);
    const fault = firstError(bundle.findings);
    if (!fault) return { content: contentOf(bundle), bundle };
    throw new PackFault({ message: whyUnusable(name, bytes, fault), input });
  }
  if (bytes.length > MAX_SOURCE_BYTES) {
    throw new PackFault({ message: `The text is too large: ${tooLarge(bytes.length, MAX_SOURCE_BYTES)}.`, input });
  }
  const { text, error } = decodeSource(bytes);
  if (isTricuSource(name, bytes) && (error || hasTricuSyntax(text)))
    throw new PackFault({ message: TRICU_SOURCE, input });
  if (error) throw faultIn(input, text, error);
  return { text, read: read !== readTernarySource && isPlainTerm(text) ? readTermSource : read };
}

/** Whether `openInput` takes this for a text, rather than for a bundle or for nothing that it knows. */
export function isSource({ name, bytes }: PackInput): boolean {
  return readerFor(name, bytes) !== undefined;
}

function whyUnusable(name: string, bytes: Uint8Array, fault: Finding): string {
  if (isTricuSource(name, bytes)) return TRICU_SOURCE;
  const format = detectFormat(bytes, name);
  if (format !== BUNDLE_FORMAT) return `${notABundle(format)}.`;
  if (format.matches(bytes) || format.fileName.test(name)) return `Not a valid bundle: ${cite(fault)}`;
  return 'Neither .tree, .dag or .ternary text nor a bundle. A .tree file has lines of the form `name = expression`.';
}

/** By a bundle's magic, then by name, then by the look of the text. Undefined for a bundle. */
function readerFor(name: string, bytes: Uint8Array): SourceReader | undefined {
  // A source may start with the same letters, but has no zero byte after them.
  const isBundle = BUNDLE_FORMAT.matches(bytes) && bytes.subarray(0, 16).includes(0);
  if (isBundle || BUNDLE_FORMAT.fileName.test(name)) return undefined;
  const named = NOTATIONS.find(({ fileName }) => fileName.test(name));
  if (named) return named.read;
  if (formatNamed(name)) return undefined;
  const { text } = decodeSource(bytes.subarray(0, SNIFFED_BYTES));
  // Among the bytes of a binary file, some line is bound to look like source.
  if (text.includes('\0')) return undefined;
  return NOTATIONS.find(({ content }) => content.test(text))?.read;
}
