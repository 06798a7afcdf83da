import { printable, quote } from '../bytes/text';
import { describeLimit } from '../calculus/limit-text';
import type { Limits } from '../calculus/limits';
import type { Term } from '../calculus/term';
import { openBundle } from '../formats/arboricx/bundle';
import { DIALECTS } from '../formats/arboricx/dialects';
import { contentOf, type ContentExport, type TaggedBytes } from '../formats/arboricx/writer/content';
import { mergeMetadata, type MetadataChanges } from '../formats/arboricx/writer/metadata';
import { styleKeptFrom, styleOf, usualStyle, type Style } from '../formats/arboricx/writer/style';
import { Unwritable, writeBundle } from '../formats/arboricx/writer/write';
import type { Host } from '../formats/format';
import { cite, firstError } from '../inspection/finding';
import { mentionName } from '../languages/tree/syntax/names';
import { chooseExports, type Offer } from './choose-exports';
import { compileAhead } from './compile-ahead';
import { errorIn, inputErrorOf } from './faults';
import { InputFault, type InputError } from './file';
import type { AnyInput } from './input';
import { Linker } from './link';
import { LinkedProgram } from './linked-program';
import { checkOwnFiles, readFiles, type OpenOptions } from './open';
import { settleAll } from './settle';

export type Conversion = '1.0' | 'indexed';

/** A bundle to write another like. */
export interface Model {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface PackOptions extends OpenOptions {
  /** The exports to keep, in this order, by name or by a pattern with `*`. All of them when there are none. */
  exports?: readonly string[];
  /** How many of the last inputs only lend their names to the others, and export nothing themselves. */
  libraries?: number;
  metadata?: MetadataChanges;
  /** The file that the result takes the place of. Its metadata is kept, and an indexed layout. */
  replaces?: Uint8Array;
  /** A bundle whose layout and constants to write in, or the id of a dialect. */
  like?: Model | Conversion;
  /** For each export that has to be evaluated. */
  limits: Limits;
  signal?: AbortSignal;
  /** Told the steps so far, and which export they are of. */
  onProgress?: (steps: number, subject: string) => void;
}

interface Packed {
  bytes: Uint8Array;
  exports: string[];
  /** Likely slips in a source, and what a repacked bundle held that the new one cannot. */
  warnings: string[];
}

export async function pack(
  inputs: readonly AnyInput[],
  options: PackOptions,
  host: Host,
): Promise<Packed | { error: InputError }> {
  try {
    const count = inputs.length - (options.libraries ?? 0);
    const lenders = await readFiles(inputs, count, host, options);
    const own = lenders.files.slice(0, count);
    const linker = new Linker(lenders);
    const wanted = options.exports ?? [];
    // A file whose error leaves it without exports is told of the error.
    const warnings = checkOwnFiles(own, linker, wanted.length === 0 || own.every((file) => file.exports.length === 0));
    const chosen = chooseExports(own, wanted, lenders);
    const replaced = options.replaces && (await openBundle(options.replaces, host));
    const models = replaced && !firstError(replaced.findings) ? [replaced] : own.map(({ bundle }) => bundle);
    const style = options.like ? await styleLike(options.like, host) : styleKeptFrom(models);
    const exports = await evaluateExports(chosen, linker, options);
    const only = count === 1 ? own[0]!.bundle : undefined;
    const kept = only && contentOf(only);
    const { otherMetadata: fields, ...known } = mergeMetadata(kept, replaced && contentOf(replaced), options.metadata);
    const isLost = ({ tag }: TaggedBytes) => typeof tag === 'string' && style.dialect.manifest === 'binary';
    const otherMetadata = fields.filter((field) => !isLost(field));
    return {
      bytes: writeBundle({ ...kept, ...known, exports, otherMetadata }, host.sha256, style),
      exports: chosen.map(({ name }) => name),
      warnings: warnings.concat(
        fields
          .filter(isLost)
          .map(({ tag }) => `The metadata ${quote(String(tag))} is left out: a binary manifest has no tag for it.`),
      ),
    };
  } catch (thrown) {
    if (thrown instanceof InputFault) return { error: thrown.error };
    if (thrown instanceof Unwritable) return { error: { message: thrown.message } };
    throw thrown;
  }
}

/** What `pack` can be told to keep. */
export async function offersOf(
  inputs: readonly AnyInput[],
  host: Host,
): Promise<{ exports: { name: string; input: number }[] } | { error: InputError }> {
  try {
    const { files } = await readFiles(inputs, inputs.length, host);
    return { exports: files.flatMap(({ exports }, input) => exports.map(({ name }) => ({ name, input }))) };
  } catch (thrown) {
    if (thrown instanceof InputFault) return { error: thrown.error };
    throw thrown;
  }
}

async function styleLike(model: Model | Conversion, host: Host): Promise<Style> {
  if (typeof model === 'string') return usualStyle(DIALECTS.find(({ id }) => id === model));
  const bundle = await openBundle(model.bytes, host);
  const fault = firstError(bundle.findings);
  if (!fault) return styleOf(bundle);
  const message = `${printable(model.name)} is not a valid bundle, so nothing can be written like it: ${cite(fault)}`;
  throw new InputFault({ message });
}

async function evaluateExports(
  chosen: readonly Offer[],
  linker: Linker,
  { limits, signal, onProgress }: PackOptions,
): Promise<ContentExport[]> {
  const { lenders } = linker;
  // Before any time is spent on the others.
  for (const offer of chosen) {
    const fault = linker.faultOf(offer);
    if (fault) throw new InputFault(inputErrorOf(fault, lenders));
  }
  compileAhead(linker, chosen);
  const trees = await settleAll(linker, chosen, {
    limits,
    signal,
    onProgress:
      onProgress && ((steps, { name }, done) => onProgress(steps, `export ${done + 1} of ${chosen.length}: ${name}`)),
    async onFailure({ name, file, definition }, failure) {
      if ('fault' in failure) throw new InputFault(inputErrorOf(failure.fault, lenders));
      const { limit } = failure;
      // This linker has put values in the place of definitions, whose calls could not be seen.
      const program = new LinkedProgram(lenders);
      const { term } = program.linker.termOf({ file, definition }) as { term: Term };
      const { text, cause } = await (await import('./limit-cause')).explainLimit(program, term, failure);
      const message = `${mentionName(name)} reached ${describeLimit(limit, limits)}. ${text || 'It may have no normal form.'}`;
      throw new InputFault({
        ...errorIn(file, definition.place, message, lenders),
        limit,
        ...(cause && { isExplained: true }),
      });
    },
  });
  // An export of a bundle keeps its kind and its ABI.
  const stored = new Map(lenders.files.map((file) => [file, file.bundle && contentOf(file.bundle).exports]));
  return chosen.map(
    (offer) => stored.get(offer.file)?.[offer.definition.place] ?? { name: offer.name, tree: trees.get(offer)! },
  );
}
