import { counted } from '../../../bytes/quantity';
import { quote } from '../../../bytes/text';
import { DagBuilder } from '../../../calculus/dag-builder';
import { NodeList } from '../../../calculus/walk';
import type { Token } from './lexer';
import { SyntaxFault } from './source-error';

const { LEAF } = DagBuilder;
const ZERO = '0'.charCodeAt(0);

/** Undefined for a token that is no number, string, character or ternary. */
export function buildLiteral(builder: DagBuilder, { kind, value, end }: Token): number | undefined {
  if (kind === 'number') return buildNatural(builder, value.length < 16 ? Number(value) : BigInt(value));
  if (kind === 'string') return buildString(builder, value);
  if (kind === 'character') return buildNatural(builder, value.codePointAt(0)!);
  return kind === 'ternary' ? buildTernary(builder, value, end - value.length) : undefined;
}

export function buildNatural(builder: DagBuilder, value: bigint | number): number {
  if (Number(value) === 0) return LEAF;
  const truth = builder.stem(LEAF);
  let list = LEAF;
  for (const bit of value.toString(2)) list = builder.node(bit === '1' ? truth : LEAF, list);
  return list;
}

export function buildString(builder: DagBuilder, text: string): number {
  const built = new Map<string, number>();
  return Array.from(text).reduceRight((list, character) => {
    if (!built.has(character)) built.set(character, buildNatural(builder, character.codePointAt(0)!));
    return builder.node(built.get(character)!, list);
  }, LEAF);
}

/** Reads one tree from preorder child counts, with any white space between them. Faults are placed from `base`. */
export function buildTernary(builder: DagBuilder, digits: string, base: number): number {
  checkTernary(digits, base);
  const trees = new NodeList();
  for (let at = digits.length - 1; at >= 0; at--) {
    const children = digits.charCodeAt(at) - ZERO;
    if (children === 0) trees.push(LEAF);
    else if (children === 1) trees.push(builder.stem(trees.pop()));
    else if (children === 2) trees.push(builder.node(trees.pop(), trees.pop()));
  }
  return trees.pop();
}

function checkTernary(digits: string, base: number): void {
  let missing = 1;
  let end = base;
  for (let at = 0; at < digits.length; at++) {
    const children = digits.charCodeAt(at) - ZERO;
    const start = base + at;
    if (children < 0 || children > 2) {
      if (/\s/.test(digits[at]!)) continue;
      const found = String.fromCodePoint(digits.codePointAt(at)!);
      throw new SyntaxFault({ start, end: start + found.length }, `Expected 0, 1 or 2, but found ${quote(found)}.`);
    }
    if (missing === 0) {
      const leftOver = { start, end: base + digits.trimEnd().length };
      throw new SyntaxFault(leftOver, 'The tree is complete before this digit: ternary holds one tree.');
    }
    missing += children - 1;
    end = start + 1;
  }
  if (missing === 0) return;
  const message =
    end === base
      ? 'Expected the digits of a tree, such as 21100.'
      : `The ternary ends early: ${counted(missing, 'more subtree')} must follow.`;
  throw new SyntaxFault({ start: Math.max(end - 1, 0), end }, message);
}
