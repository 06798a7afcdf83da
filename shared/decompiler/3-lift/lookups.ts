/**
 * Lifts a lookup table as rows of a test and a value, with one row for all the keys that have that value:
 *
 *     _first_match 0 [△ (_same '-') 1, △ (_number_in 63 (_range '0' '9')) 2]
 *
 * A table of numbers usually has each key several times, with more and more leading zeros. `_number_in` says that once.
 */
import { buildNatural } from '../../languages/tree/syntax/literals';
import { IS, LEAF, SLOT, TRUE, type Terms } from '../1-evaluate/terms';
import type { Catalogue } from '../2-classify/catalogue';
import type { Lookup } from '../2-classify/lookups';
import type { SupportName } from '../2-classify/support';
import { characterOf, liftData } from './data';
import type { Expr } from './expr';

/** Fewer numbers in a row are written out. */
const SHORTEST_RANGE = 6;
/** The keys of wider numbers are listed one by one. */
const MOST_BITS = 12;

interface Row {
  readonly keys: number[];
  readonly value: number;
  /** Where the keys may have leading zeros: how many bits they have at most. */
  readonly bits?: number;
}

export function liftLookup(catalogue: Catalogue, tree: number, lookup: Lookup, lift: (term: number) => Expr): Expr {
  const { terms, exprs, lookups } = catalogue;
  const call = (name: SupportName, ...args: Expr[]) => exprs.apply(exprs.global(catalogue.support![name]), args);
  const valueOf = (value: number) => (value === LEAF && isTest ? exprs.literal('boolean', 'false') : lift(value));
  const isTest = [...lookup.entries.values(), lookup.otherwise].every((value) => terms.is(value, IS.boolean));
  const testOf = ({ keys, bits }: Row) => {
    if (bits !== undefined)
      return call('number_in', exprs.literal('number', String(2 ** bits - 1)), keyList(catalogue, keys));
    return keys.length === 1 ? call('same', liftKey(catalogue, keys[0]!)) : call('one_of', keyList(catalogue, keys));
  };
  // A table of the comparison with each key has as many values as keys, and yet is one row.
  if (lookups.comparesWithKeys(lookup)) {
    const [row, another] = rowsOf(terms, {
      ...lookup,
      entries: new Map([...lookup.entries.keys()].map((key) => [key, tree])),
    });
    if (!another) {
      const variable = terms.variable(tree, SLOT.parameter);
      const key = exprs.variable(variable);
      const arms = [
        { shape: 'leaf', variables: [], body: lift(lookup.otherwise) },
        { shape: 'stem', variables: [terms.variable(variable, SLOT.child)], body: call('same', key) },
      ] as const;
      return exprs.lambda([variable], exprs.make({ kind: 'case', subject: exprs.apply(testOf(row!), [key]), arms }));
    }
  }
  const rows = rowsOf(terms, lookup);
  if (rows.length === 1 && rows[0]!.value === TRUE && lookup.otherwise === LEAF) return testOf(rows[0]!);
  const items = rows.map((row) => exprs.apply(exprs.leaf(), [testOf(row), valueOf(row.value)]));
  return call('first_match', valueOf(lookup.otherwise), exprs.make({ kind: 'list', items }));
}

/** The shorter of two ways: each key as it is, or numbers with any leading zeros after the keys that are exceptions. */
function rowsOf(terms: Terms, { entries, otherwise }: Lookup): Row[] {
  const plain = grouped(terms, entries);
  const bits = Math.max(...[...entries.keys()].map((key) => (terms.is(key, IS.bits) ? bitsOf(terms, key).length : 0)));
  if (bits > MOST_BITS || [...entries.keys()].every((key) => !terms.is(key, IS.bits) || terms.is(key, IS.number)))
    return plain;
  const exceptions = new Map([...entries].filter(([key]) => !terms.is(key, IS.bits)));
  const numbers = new Map<number, number>();
  for (let value = 0; value < 2 ** bits; value++) {
    const number = buildNatural(terms, value);
    const spellings = [number];
    for (const digits = bitsOf(terms, number); digits.length < bits;) {
      digits.push(LEAF);
      spellings.push(digits.reduceRight((rest, digit) => terms.node(digit, rest), LEAF));
    }
    const usual = entries.get(spellings.at(-1)!) ?? otherwise;
    if (usual !== otherwise) numbers.set(number, usual);
    for (const key of spellings)
      if ((entries.get(key) ?? otherwise) !== usual) exceptions.set(key, entries.get(key) ?? otherwise);
  }
  if (exceptions.size + numbers.size >= entries.size) return plain;
  const rows = grouped(terms, numbers).map((row) => ({ ...row, bits }));
  // Where every number has a row, the largest can stand last, for all that are left.
  if (numbers.size === 2 ** bits) {
    const largest = rows.reduce((most, row) => (row.keys.length > most.keys.length ? row : most));
    rows.push({ ...rows.splice(rows.indexOf(largest), 1)[0]!, keys: [...numbers.keys()] });
  }
  return [...grouped(terms, exceptions), ...rows];
}

/** In an order that depends on nothing but the keys. */
function grouped(terms: Terms, entries: ReadonlyMap<number, number>): Row[] {
  const rank = (key: number) => terms.smallNumber(key) ?? Number.MAX_SAFE_INTEGER;
  const rows = new Map<number, Row>();
  for (const [key, value] of [...entries].sort(([a], [b]) => rank(a) - rank(b)))
    if (!rows.get(value)?.keys.push(key)) rows.set(value, { keys: [key], value });
  return [...rows.values()];
}

function bitsOf(terms: Terms, list: number): number[] {
  const bits: number[] = [];
  for (let rest = list; rest !== LEAF; rest = terms.right(rest)) bits.push(terms.left(rest));
  return bits;
}

/** Tables are mostly of characters, so a key that is an ASCII character is written as one. */
function asciiOf(terms: Terms, key: number): string | undefined {
  const code = terms.smallNumber(key);
  return code !== undefined && code < 0x7f ? characterOf(code) : undefined;
}

function liftKey(catalogue: Catalogue, key: number): Expr {
  const { terms, exprs } = catalogue;
  const character = asciiOf(terms, key);
  if (character !== undefined) return exprs.literal('character', character);
  const asData = (part: number): Expr => liftData(terms, exprs, part, asData, () => false);
  if (key === LEAF) return exprs.literal('number', '0');
  return terms.is(key, IS.bits) && !terms.is(key, IS.number)
    ? exprs.make({
        kind: 'list',
        items: bitsOf(terms, key).map((bit) => exprs.literal('boolean', String(bit === TRUE))),
      })
    : asData(key);
}

/** Such as `_range 'a' 'z' ++ "_-"`. `keys` are in ascending order. */
function keyList(catalogue: Catalogue, keys: readonly number[]): Expr {
  const { terms, exprs } = catalogue;
  const pieces: Expr[] = [];
  let loose: number[] = [];
  const endLoose = () => {
    const characters = loose.map((key) => asciiOf(terms, key));
    if (characters.includes(undefined))
      pieces.push(exprs.make({ kind: 'list', items: loose.map((key) => liftKey(catalogue, key)) }));
    else if (loose.length > 0) pieces.push(exprs.literal('string', characters.join('')));
    loose = [];
  };
  for (let start = 0, end; start < keys.length; start = end) {
    const first = terms.smallNumber(keys[start]!) ?? NaN;
    for (end = start + 1; end < keys.length && terms.smallNumber(keys[end]!) === first + end - start;) end++;
    if (end - start < SHORTEST_RANGE) loose.push(...keys.slice(start, end));
    else {
      endLoose();
      const ends = [keys[start]!, keys[end - 1]!].map((key) => liftKey(catalogue, key));
      pieces.push(exprs.apply(exprs.global(catalogue.support!.range), ends));
    }
  }
  endLoose();
  return pieces.reduceRight((rest, piece) => exprs.apply(exprs.literal('append', '++'), [piece, rest]));
}
