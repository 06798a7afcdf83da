import { printable, quote } from '../bytes/text';
import type { Tree } from '../calculus/dag';
import { DagBuilder } from '../calculus/dag-builder';
import { mentionName, suggestion } from '../languages/tree/syntax/names';
import { describeLimit } from '../calculus/limit-text';
import type { Limits } from '../calculus/limits';
import { normalize } from '../calculus/normalize';
import { treeTerm } from '../calculus/term';
import { cite, firstError } from '../inspection/finding';
import type { Host } from '../formats/format';
import { openBundle } from '../formats/arboricx/bundle';
import { DIALECTS } from '../formats/arboricx/dialects';
import { contentOf, type ContentExport, type TaggedBytes } from '../formats/arboricx/writer/content';
import { faultAt, link, readLinked, type Linked } from './link';
import { mergeMetadata, type MetadataChanges } from '../formats/arboricx/writer/metadata';
import type { Offer } from './module';
import { PackFault, type PackError, type PackInput } from './input';
import { styleKeptFrom, styleOf, usualStyle, type Style } from '../formats/arboricx/writer/style';
import { Unwritable, writeBundle } from '../formats/arboricx/writer/write';

export type Conversion = '1.0' | 'indexed';

interface PackOptions {
  /** The exports to keep, in this order. All of them when there are none. */
  exports?: readonly string[];
  /** How many of the last inputs only lend their names to the others, and export nothing themselves. */
  libraries?: number;
  metadata?: MetadataChanges;
  /** The file that the result takes the place of. Its metadata is kept, and an indexed layout. */
  replaces?: Uint8Array;
  /** A bundle whose layout and constants to write in, or the id of a dialect. */
  like?: PackInput | Conversion;
  /** For each export that has to be evaluated. */
  limits: Limits;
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
  inputs: readonly PackInput[],
  options: PackOptions,
  host: Host,
): Promise<Packed | { error: PackError }> {
  try {
    const packed = inputs.length - (options.libraries ?? 0);
    const linked = await link(inputs, host, packed);
    refuseIdleInputs(linked, packed);
    const bundles = linked.modules
      .slice(0, packed)
      .map(({ source }) => ('bundle' in source ? source.bundle : undefined));
    const replaced = options.replaces && (await openBundle(options.replaces, host));
    const models = replaced && !firstError(replaced.findings) ? [replaced] : bundles;
    const style = options.like ? await styleLike(options.like, host) : styleKeptFrom(models);
    const chosen = choose(
      linked.offers.filter(({ input }) => input < packed),
      options.exports ?? [],
    );
    refuseClashes(chosen, linked);
    const exports = evaluate(chosen, linked, options);
    const only = packed === 1 ? linked.modules[0]!.source : undefined;
    const kept = only && 'content' in only ? only.content : undefined;
    const { otherMetadata: fields, ...known } = mergeMetadata(kept, replaced && contentOf(replaced), options.metadata);
    const isLost = ({ tag }: TaggedBytes) => typeof tag === 'string' && style.dialect.manifest === 'binary';
    const otherMetadata = fields.filter((field) => !isLost(field));
    return {
      bytes: writeBundle({ ...kept, ...known, exports, otherMetadata }, host.sha256, style),
      exports: chosen.map(({ name }) => name),
      warnings: linked.warnings.concat(
        fields
          .filter(isLost)
          .map(({ tag }) => `The metadata ${quote(String(tag))} is left out: a binary manifest has no tag for it.`),
      ),
    };
  } catch (thrown) {
    if (thrown instanceof PackFault) return { error: thrown.error };
    if (thrown instanceof Unwritable) return { error: { message: thrown.message } };
    throw thrown;
  }
}

async function styleLike(model: PackInput | Conversion, host: Host): Promise<Style> {
  if (typeof model === 'string') return usualStyle(DIALECTS.find(({ id }) => id === model));
  const bundle = await openBundle(model.bytes, host);
  const fault = firstError(bundle.findings);
  if (!fault) return styleOf(bundle);
  const message = `${printable(model.name)} is not a valid bundle, so nothing can be written like it: ${cite(fault)}`;
  throw new PackFault({ message });
}

/** A module that only uses others may export nothing, as one full of tests does. */
function refuseIdleInputs({ modules, offers }: Linked, packed: number): void {
  const offering = new Set(offers.map(({ input }) => input));
  const input = modules.findIndex(({ imports }, i) => i < packed && !offering.has(i) && imports.size === 0);
  if (input >= 0) throw new PackFault({ message: 'This file exports nothing: it defines no public name.', input });
}

function choose(offers: readonly Offer[], names: readonly string[]): readonly Offer[] {
  if (names.length === 0) return offers;
  return [...new Set(names)].flatMap((name) => {
    const found = offers.filter((offer) => offer.name === name);
    if (found.length > 0) return found;
    const offered = offers.map((offer) => offer.name);
    throw new PackFault({ message: `No input exports ${mentionName(name)}.${suggestion(name, offered)}` });
  });
}

function refuseClashes(chosen: readonly Offer[], linked: Linked): void {
  const firstInputs = new Map<string, number>();
  for (const { name, input, place } of chosen) {
    const first = firstInputs.get(name);
    firstInputs.set(name, input);
    if (first === undefined) continue;
    const other = first === input ? 'this file has it twice' : `${linked.modules[first]!.fileName} has it too`;
    throw faultAt(linked, input, place, `The export name ${quote(name, 80)} clashes: ${other}.`);
  }
}

function evaluate(chosen: readonly Offer[], linked: Linked, { limits, onProgress }: PackOptions): ContentExport[] {
  const wanted = new Set(chosen);
  const exports = new Map<Offer, ContentExport>();
  // Each result has its own copy of all that it uses; gathered in one dag, they share it again.
  const results = new DagBuilder();
  const gather = (tree: Tree): Tree => ({ dag: results.dag, root: results.addTrees([tree])[0]! });

  readLinked(linked, (offer, term) => {
    if (!wanted.has(offer)) return term;
    const { name, input, place } = offer;
    const report =
      onProgress && ((steps: number) => onProgress(steps, `export ${exports.size + 1} of ${wanted.size}: ${name}`));
    report?.(0);
    const outcome = term.kind === 'tree' ? term : normalize(term, limits, report);
    if (outcome.kind === 'limit') {
      const message = `${mentionName(name)} reached ${describeLimit(outcome.limit, limits)}. It may have no normal form.`;
      throw new PackFault({ ...faultAt(linked, input, place, message).error, limit: outcome.limit });
    }
    const tree = outcome.kind === 'tree' ? outcome.tree : gather(outcome.tree);
    const { source } = linked.modules[input]!;
    exports.set(offer, 'content' in source ? source.content.exports[place]! : { name, tree });
    return treeTerm(tree);
  });
  return chosen.map((offer) => exports.get(offer)!);
}
