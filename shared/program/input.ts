import { tooLarge } from '../bytes/limits';
import { encodeUtf8, printable } from '../bytes/text';
import type { Host } from '../formats/format';
import { BUNDLE_FORMAT, detectFormat, formatNamed, notABundle } from '../formats/registry';
import { hasTricuSyntax, isTricuSource, READ_AS_TREE, TRICU_SOURCE } from '../formats/tricu-source';
import { cite, firstError, type Finding } from '../inspection/finding';
import { notationNamed, notationOfText, readText, type Notation } from '../languages';
import { decodeSource } from '../languages/decode';
import { moduleWith } from '../languages/module';
import { Compiler, type CompilerInput } from './compiler';
import { exportsOf, moduleOfLibrary, standingOf, type ProgramFile, type Standing } from './file';

export const MAX_SOURCE_BYTES = 64 * 2 ** 20;

const SNIFFED_BYTES = 4096;

/** A source or a bundle, as plain data. */
export interface ProgramInput extends Standing {
  /** Its ending tells the notation. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** For a `.lamb` file. Without one, we translate it ourselves. */
  readonly compiler?: CompilerInput | undefined;
}

/** A text that an editor holds needs no decoding. */
export type AnyInput = ProgramInput | (Omit<ProgramInput, 'bytes'> & { readonly text: string });

/** Never throws: a file that cannot be used says why, and exports nothing. */
export async function readFile(input: AnyInput, host: Host): Promise<ProgramFile> {
  const { name } = input;
  const content = 'text' in input ? input.text : input.bytes;
  const file = { ...standingOf(input), name: printable(name), module: moduleWith([]), exports: [] };
  const head = headOf(content);
  const notation = notationOf(name, head);
  if (!notation) {
    const bytes = typeof content === 'string' ? encodeUtf8(content) : content;
    const { exportedNodes, openBundle } = await import('./open-bundle');
    const bundle = await openBundle(bytes, host);
    const fault = firstError(bundle.findings);
    if (fault) return { ...file, unreadable: { message: whyUnusable(name, bytes, fault) } };
    const module = moduleOfLibrary({ dag: bundle.programs!.dag, exports: exportedNodes(bundle) });
    return { ...file, module, exports: exportsOf(module), bundle };
  }
  if (content.length > MAX_SOURCE_BYTES) {
    return {
      ...file,
      unreadable: { message: `The text is too large: ${tooLarge(content.length, MAX_SOURCE_BYTES)}.` },
    };
  }
  const { text, error } = typeof content === 'string' ? { text: content } : decodeSource(content);
  const compiler = notation === 'lamb' && input.compiler ? await openCompiler(input.compiler, host) : undefined;
  const isTricu = isTricuSource(name, head);
  const module =
    (error ?? (isTricu && hasTricuSyntax(text)))
      ? undefined
      : readText(notation, text, { namespace: input.namespace, lamb: compiler?.language });
  if (isTricu && module?.errors.length !== 0) return { ...file, unreadable: { message: TRICU_SOURCE } };
  if (!module) return { ...file, text, unreadable: error };
  return { ...file, text, module, compiler, exports: exportsOf(module), warning: isTricu ? READ_AS_TREE : undefined };
}

const compilers = new WeakMap<CompilerInput, Promise<Compiler>>();

/** The files that were given one compiler share it, and so what it remembers. */
export function openCompiler(input: CompilerInput, host: Host): Promise<Compiler> {
  const { name, bytes, compiled } = input;
  if (!compilers.has(input))
    compilers.set(
      input,
      readFile({ name, bytes }, host).then((file) => new Compiler(file, compiled)),
    );
  return compilers.get(input)!;
}

/** Whether `readFile` takes this for a text, rather than for a bundle or for nothing that it knows. */
export function isSource({ name, bytes }: ProgramInput): boolean {
  return notationOf(name, headOf(bytes)) !== undefined;
}

function headOf(content: Uint8Array | string): Uint8Array {
  return typeof content === 'string' ? encodeUtf8(content.slice(0, SNIFFED_BYTES)) : content.subarray(0, SNIFFED_BYTES);
}

function whyUnusable(name: string, bytes: Uint8Array, fault: Finding): string {
  if (isTricuSource(name, bytes)) return TRICU_SOURCE;
  const format = detectFormat(bytes, name);
  if (format !== BUNDLE_FORMAT) return `${notABundle(format)}.`;
  if (format.matches(bytes) || format.fileName.test(name)) return `Not a valid bundle: ${cite(fault)}`;
  return 'Neither .tree, .lamb, .dag or .ternary text nor a bundle. A .tree file has lines of the form `name = expression`.';
}

/** By a bundle's magic, then by name, then by the look of the text. Undefined for a bundle. */
function notationOf(name: string, head: Uint8Array): Notation | undefined {
  // A source may start with the same letters, but has no zero byte after them.
  const isBundle = BUNDLE_FORMAT.matches(head) && head.subarray(0, 16).includes(0);
  if (isBundle || BUNDLE_FORMAT.fileName.test(name)) return undefined;
  return notationNamed(name) ?? (formatNamed(name) ? undefined : notationOfText(decodeSource(head).text));
}
