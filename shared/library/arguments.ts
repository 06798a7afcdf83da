// From JavaScript's values to trees.
import { DagBuilder } from '../calculus/dag-builder';
import { treeTerm, type Term } from '../calculus/term';
import { TermBuilder, type Closed } from '../calculus/term-builder';
import { buildNatural, buildString } from '../languages/tree/syntax/literals';
import { ArgumentError } from './errors';
import { isOfType } from './options';
import { MAX_NESTING } from './shapes';
import { Tree } from './tree';

const { LEAF } = DagBuilder;

export function termsOf(values: unknown): Term[] {
  if (!Array.isArray(values)) throw new ArgumentError('The arguments must be given as an array.');
  const builder = new TermBuilder();
  const numbers = new Map<number | bigint, number>();
  const lists = new Map<unknown, Closed>();

  function encode(value: unknown, position: number, depth: number): Closed {
    const refuse = (why: string) => new ArgumentError(`Argument ${position} ${depth === 0 ? 'is' : 'holds'} ${why}.`);
    if (typeof value === 'boolean') return value ? builder.stem(LEAF) : LEAF;
    if (typeof value === 'number' || typeof value === 'bigint') {
      if (value < 0 || (typeof value === 'number' && !Number.isInteger(value)))
        throw refuse(`${value}, and numbers are whole and not negative`);
      if (typeof value === 'number' && !Number.isSafeInteger(value))
        throw refuse(`${value}, which may have been rounded. Give a bigint`);
      return numbers.get(value) ?? numbers.set(value, buildNatural(builder, value)).get(value)!;
    }
    if (typeof value === 'string') {
      if (/\p{Cs}/u.test(value)) throw refuse('a string with half of a surrogate pair');
      return buildString(builder, value);
    }
    if (value instanceof Tree) return treeTerm(value.core);
    if (lists.has(value)) return lists.get(value)!;
    const items = isOfType(value, 'ArrayBuffer') ? new Uint8Array(value as ArrayBuffer) : value;
    if (!Array.isArray(items) && !isOfType(items, 'Uint8Array'))
      throw refuse(
        `${value === null ? 'null' : `of the type ${typeof value}`}. Expected a boolean, a number, a string, bytes, an array or a Tree`,
      );
    if (depth === MAX_NESTING) throw refuse(`arrays that are nested more than ${MAX_NESTING} deep`);
    let list: Closed = LEAF;
    for (let i = (items as unknown[]).length - 1; i >= 0; i--)
      list = builder.apply(builder.apply(LEAF, encode((items as unknown[])[i], position, depth + 1)), list);
    lists.set(value, list);
    return list;
  }
  return Array.from(values, (value, i) => builder.toTerm(encode(value, i + 1, 0)));
}
