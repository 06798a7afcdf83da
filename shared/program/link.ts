import { grouped } from '../bytes/quantity';
import { mentionName, suggestion } from '../languages/tree/syntax/names';
import { positionOf } from '../languages/tree/syntax/source-error';
import { treeTerm, type Term } from '../calculus/term';
import type { Host } from '../formats/format';
import { readModule, type Module, type Offer } from './module';
import { PackFault, type PackInput } from './input';

const LISTED_FILES = 5;

/** Inputs that were read without a fault, and whose names all have a meaning. */
export interface Linked {
  readonly modules: readonly Module[];
  /** In the order of the inputs. */
  readonly offers: readonly Offer[];
  /** One for each input that exports the name. */
  readonly offersByName: ReadonlyMap<string, readonly Offer[]>;
  /** Each input comes after those that it uses. */
  readonly order: readonly number[];
  readonly warnings: readonly string[];
}

/**
 * Evaluates nothing, so that a typing error is reported before any time is spent. Throws a `PackFault`.
 * The inputs after the first `own` are libraries, which prefer each other's names to the names of those.
 */
export async function link(inputs: readonly PackInput[], host: Host, own: number): Promise<Linked> {
  const modules: Module[] = [];
  for (const [i, input] of inputs.entries()) modules.push(await readModule(input, i, host, inputs.length > 1));
  const offers = nameOffers(modules, own);
  const offersByName = byName(offers);
  resolve(modules, offersByName, own);
  const warnings = modules.slice(0, own).flatMap((module) => module.warnings);
  return { modules, offers, offersByName, order: dependenciesFirst(modules), warnings };
}

/**
 * Hands each export to `settle`, after all that it uses. Those that use it refer to the term that comes back.
 * `defined` is told of every definition in a text, exported or not.
 */
export function readLinked(
  { modules, offers, order }: Linked,
  settle: (offer: Offer, term: Term) => Term,
  defined?: (input: number, name: string, term: Term) => void,
): Map<Offer, Term> {
  const offersByPlace = modules.map(() => new Map<number, Offer>());
  for (const offer of offers) offersByPlace[offer.input]!.set(offer.place, offer);
  const terms = new Map<Offer, Term>();
  for (const input of order) {
    const { source, imports } = modules[input]!;
    const settleAt = (place: number, term: Term) => {
      const offer = offersByPlace[input]!.get(place);
      return offer ? terms.set(offer, settle(offer, term)).get(offer)! : term;
    };
    if ('content' in source) source.content.exports.forEach(({ tree }, place) => settleAt(place, treeTerm(tree)));
    else {
      source.read(source.text, ({ offset, term }) => settleAt(offset, term), {
        imported: (name) => terms.get(imports.get(name)!),
        ...(defined && { defined: (name, term) => defined(input, name, term) }),
      });
    }
  }
  return terms;
}

/** A fault at `place` in an input, with a line and a column if that is a text. */
export function faultAt(
  { modules }: Pick<Linked, 'modules'>,
  input: number,
  place: number,
  message: string,
): PackFault {
  const { source } = modules[input]!;
  return new PackFault({ message, input, ...('text' in source && positionOf(source.text, place)) });
}

function nameOffers(modules: readonly Module[], own: number): Offer[] {
  const offers = modules.flatMap(({ exports }, input) => exports.map((found) => ({ ...found, input })));
  const named = offers.filter(({ name, input }) => name !== undefined || input < own);
  const isOneUnnamed = named.filter(({ name }) => name === undefined).length === 1;
  let unnamed = 0;
  return named.map((offer) => ({ ...offer, name: offer.name ?? (isOneUnnamed ? 'root' : `root${unnamed++}`) }));
}

function byName(offers: readonly Offer[]): Map<string, Offer[]> {
  const offersByName = new Map<string, Offer[]>();
  for (const offer of offers) {
    const rivals = offersByName.get(offer.name);
    // Where a bundle has a name twice, the first counts.
    if (!rivals) offersByName.set(offer.name, [offer]);
    else if (rivals.at(-1)!.input !== offer.input) rivals.push(offer);
  }
  return offersByName;
}

function resolve(modules: readonly Module[], offersByName: Linked['offersByName'], own: number): void {
  for (const [input, { uses, imports }] of modules.entries()) {
    for (const [name, offset] of uses) {
      const others = offersByName.get(name)?.filter((offer) => offer.input !== input) ?? [];
      const peers = others.filter((offer) => offer.input < own === input < own);
      const found = peers.length > 0 ? peers : others;
      if (found.length > 1) throw faultAt({ modules }, input, offset, whyAmbiguous({ modules }, found));
      if (!found[0]) throw faultAt({ modules }, input, offset, whyMissing(name, modules, input, offersByName.keys()));
      imports.set(name, found[0]);
    }
  }
}

export function whyAmbiguous({ modules }: Pick<Linked, 'modules'>, rivals: readonly Offer[]): string {
  const files = listFiles(rivals.map(({ input }) => modules[input]!));
  return `${mentionName(rivals[0]!.name)} is ambiguous: it is exported by ${files}.`;
}

function whyMissing(name: string, modules: readonly Module[], input: number, known: Iterable<string>): string {
  const others = modules.filter((_, i) => i !== input);
  const users = others.filter(({ uses }) => uses.has(name));
  const near = suggestion(
    name,
    [...known].filter((candidate) => candidate !== name),
  );
  const missing = `${mentionName(name)} is not defined above, nor exported by ${listFiles(others, 'or')}.`;
  return `${missing}${near}${users.length > 0 ? ` It is also used by ${listFiles(users)}.` : ''}`;
}

function listFiles(modules: readonly Module[], conjunction = 'and'): string {
  const names = modules.slice(0, LISTED_FILES).map(({ fileName }) => fileName);
  const more = modules.length - names.length;
  const last = more > 0 ? `${grouped(more)} more` : names.pop()!;
  return names.length > 0 ? `${names.join(', ')} ${conjunction} ${last}` : last;
}

function dependenciesFirst(modules: readonly Module[]): number[] {
  const order = new Set<number>();
  const entered = new Set<number>();
  /** The imports that lead from the input where the walk began to the one that it is in. */
  const path: { input: number; rest: Iterator<Offer, undefined>; following?: Offer }[] = [];
  const enter = (input: number) => {
    entered.add(input);
    path.push({ input, rest: modules[input]!.imports.values() });
  };
  for (const start of modules.keys()) {
    if (!entered.has(start)) enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = (top.following = top.rest.next().value);
      if (!next) order.add(path.pop()!.input);
      else if (!entered.has(next.input)) enter(next.input);
      else if (!order.has(next.input)) {
        const cycle = path.slice(path.findIndex(({ input }) => input === next.input));
        throw cycleFault(
          modules,
          cycle.map(({ following }) => following!),
        );
      }
    }
  }
  return [...order];
}

/** Each offer is used by the input of the one before it, and the first by that of the last. */
function cycleFault(modules: readonly Module[], cycle: readonly Offer[]): PackFault {
  const { input } = cycle.at(-1)!;
  const { fileName, uses } = modules[input]!;
  const links = cycle.map((offer) => `uses ${mentionName(offer.name)} of ${modules[offer.input]!.fileName}`);
  const message = `The inputs form a cycle: ${fileName} ${links.join(', which ')}.`;
  return faultAt({ modules }, input, uses.get(cycle[0]!.name)!, message);
}
