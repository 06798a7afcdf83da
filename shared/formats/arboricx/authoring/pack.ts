import { printable, quote } from '../../../bytes/text';
import type { Tree } from '../../../calculus/dag';
import { DagBuilder } from '../../../calculus/dag-builder';
import { mentionName, suggestion } from '../../../calculus/expression/names';
import { positionOf } from '../../../calculus/expression/source-error';
import { describeLimit } from '../../../calculus/limit-text';
import type { Limits } from '../../../calculus/limits';
import { normalize } from '../../../calculus/normalize';
import { treeTerm } from '../../../calculus/term';
import type { Host } from '../../format';
import type { Metadata } from '../manifest/model';
import type { ContentExport } from './content';
import { faultIn, openInput, PackFault, type OpenedInput, type PackError, type PackInput } from './pack-input';
import { Unwritable, writeBundle } from './write';

interface PackOptions {
  /** The exports to keep, in this order. All of them when there are none. */
  exports?: readonly string[];
  metadata?: Metadata;
  /** For each export that has to be evaluated. */
  limits: Limits;
}

interface Packed {
  bytes: Uint8Array;
  exports: string[];
  /** What a repacked bundle held that the new one cannot. */
  warnings: string[];
}

/** An export that an input offers, before anything is evaluated. */
interface Offer {
  readonly name: string;
  readonly input: number;
  /** Its place in a text, or among a bundle's exports. */
  readonly place: number;
}

export async function pack(
  inputs: readonly PackInput[],
  options: PackOptions,
  host: Host,
): Promise<Packed | { error: PackError }> {
  try {
    const opened: OpenedInput[] = [];
    for (const [i, input] of inputs.entries()) opened.push(await openInput(input, i, host));
    const chosen = choose(offersOf(opened), options.exports ?? []);
    refuseClashes(chosen, inputs, opened);
    const exports = evaluate(chosen, opened, options.limits);
    const kept = opened.length === 1 && 'content' in opened[0]! ? opened[0].content : undefined;
    const given = Object.entries<string | undefined>(options.metadata ?? {}).filter(([, value]) => value !== undefined);
    const metadata = { ...kept?.metadata, ...Object.fromEntries(given) };
    const fields = kept?.otherMetadata ?? [];
    const otherMetadata = fields.filter(({ tag }) => typeof tag === 'number');
    return {
      bytes: writeBundle({ ...kept, exports, metadata, otherMetadata }, host.sha256),
      exports: chosen.map(({ name }) => name),
      warnings: fields.flatMap(({ tag }) =>
        typeof tag === 'string' ? `The metadata ${quote(tag)} is left out: a binary manifest has no tag for it.` : [],
      ),
    };
  } catch (thrown) {
    if (thrown instanceof PackFault) return { error: thrown.error };
    if (thrown instanceof Unwritable) return { error: { message: thrown.message } };
    throw thrown;
  }
}

/** Reads every text through, so that a typing error is reported before any time goes into evaluation. */
function offersOf(opened: readonly OpenedInput[]): Offer[] {
  const offers: (Omit<Offer, 'name'> & { name: string | undefined })[] = [];
  for (const [input, source] of opened.entries()) {
    if ('content' in source) {
      source.content.exports.forEach(({ name }, place) => offers.push({ name, input, place }));
      continue;
    }
    const [error] = source.read(source.text, ({ name, offset, term }) => {
      offers.push({ name, input, place: offset });
      return term;
    });
    if (error) throw faultIn(input, source.text, error);
    if (offers.at(-1)?.input !== input) {
      throw new PackFault({ message: 'This file exports nothing: it defines no public name.', input });
    }
  }
  const isOneUnnamed = offers.filter(({ name }) => name === undefined).length === 1;
  let unnamed = 0;
  return offers.map((offer) => ({ ...offer, name: offer.name ?? (isOneUnnamed ? 'root' : `root${unnamed++}`) }));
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

function refuseClashes(chosen: readonly Offer[], inputs: readonly PackInput[], opened: readonly OpenedInput[]): void {
  const firstInputs = new Map<string, number>();
  for (const { name, input, place } of chosen) {
    const first = firstInputs.get(name);
    firstInputs.set(name, input);
    if (first === undefined) continue;
    const source = opened[input]!;
    const other = first === input ? 'this file has it twice' : `${printable(inputs[first]!.name)} has it too`;
    const message = `The export name ${quote(name, 80)} clashes: ${other}.`;
    throw new PackFault({ message, input, ...('text' in source && positionOf(source.text, place)) });
  }
}

function evaluate(chosen: readonly Offer[], opened: readonly OpenedInput[], limits: Limits): ContentExport[] {
  const exports = new Map<string, ContentExport>();
  const namesByPlace = opened.map(() => new Map<number, string>());
  for (const { name, input, place } of chosen) namesByPlace[input]!.set(place, name);
  // Each result has its own copy of all that it uses; gathered in one dag, they share it again.
  const results = new DagBuilder();
  const gather = (tree: Tree): Tree => ({ dag: results.dag, root: results.addTrees([tree])[0]! });

  for (const [input, source] of opened.entries()) {
    const names = namesByPlace[input]!;
    if ('content' in source) {
      for (const [place, name] of names) exports.set(name, source.content.exports[place]!);
    } else if (names.size > 0) {
      source.read(source.text, ({ offset, term }) => {
        const name = names.get(offset);
        if (name === undefined) return term;
        const outcome = term.kind === 'tree' ? term : normalize(term, limits);
        if (outcome.kind === 'limit') {
          const message = `${mentionName(name)} reached ${describeLimit(outcome.limit, limits)}. It may have no normal form.`;
          throw new PackFault({ message, input, ...positionOf(source.text, offset), limit: outcome.limit });
        }
        const tree = outcome.kind === 'tree' ? outcome.tree : gather(outcome.tree);
        exports.set(name, { name, tree });
        return treeTerm(tree);
      });
    }
  }
  return chosen.map(({ name }) => exports.get(name)!);
}
