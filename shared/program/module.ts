import { printable } from '../bytes/text';
import { positionOf, type SourceError } from '../languages/tree/syntax/source-error';
import { LEAF } from '../calculus/term';
import type { Host } from '../formats/format';
import { isTricuSource, READ_AS_TREE, TRICU_SOURCE } from '../formats/tricu-source';
import { faultIn, openInput, PackFault, type OpenedInput, type PackInput } from './input';

const MAX_WARNINGS = 20;

/** An export that an input offers, before anything is evaluated. */
export interface Offer {
  readonly name: string;
  readonly input: number;
  /** Its place in a text, or among a bundle's exports. */
  readonly place: number;
}

/** An input, with the names that it offers and needs. */
export interface Module {
  /** Printable. */
  readonly fileName: string;
  readonly source: OpenedInput;
  readonly exports: { readonly name: string | undefined; readonly place: number }[];
  /** The names that it uses and does not define, each with the offset of its first use. */
  readonly uses: Map<string, number>;
  /** What those names mean, once it is linked. */
  readonly imports: Map<string, Offer>;
  readonly warnings: string[];
}

/** Evaluates nothing. Unless it `mayImport`, a name that it does not define is a fault. Throws a `PackFault`. */
export async function readModule(input: PackInput, index: number, host: Host, mayImport: boolean): Promise<Module> {
  const source = await openInput(input, index, host);
  const fileName = printable(input.name);
  const module: Module = { fileName, source, exports: [], uses: new Map(), imports: new Map(), warnings: [] };
  const { exports, uses, warnings } = module;
  if ('content' in source) {
    source.content.exports.forEach(({ name }, place) => exports.push({ name, place }));
    return module;
  }
  const isTricu = isTricuSource(input.name, input.bytes);
  if (isTricu) warnings.push(`${fileName}: warning: ${READ_AS_TREE}`);
  const imported = (name: string, offset: number) => {
    if (!uses.has(name)) uses.set(name, offset);
    return LEAF;
  };
  const warn = ({ offset, message }: SourceError) => {
    if (warnings.length === MAX_WARNINGS) return;
    const { line, column } = positionOf(source.text, offset);
    warnings.push(`${fileName}:${line}:${column}: warning: ${message}`);
  };
  const [error] = source.read(
    source.text,
    ({ name, offset, term }) => {
      exports.push({ name, place: offset });
      return term;
    },
    mayImport ? { imported } : undefined,
    warn,
  );
  if (error)
    throw isTricu ? new PackFault({ message: TRICU_SOURCE, input: index }) : faultIn(index, source.text, error);
  return module;
}

/** Undefined for an input that has a fault of its own. */
export async function moduleOf(input: PackInput, host: Host): Promise<Module | undefined> {
  try {
    return await readModule(input, 0, host, true);
  } catch (thrown) {
    if (thrown instanceof PackFault) return undefined;
    throw thrown;
  }
}
