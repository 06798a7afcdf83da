import { NONE } from '../../../calculus/dag';
import { DagBuilder } from '../../../calculus/dag-builder';
import type { Arms } from './forms';
import type { Lexer, Token } from './lexer';
import { buildLiteral } from './literals';
import { SyntaxFault } from './source-error';

/** A node with up to two children, a variable by its index among the binders, or a whole tree of the builder. */
export type PatternNode =
  { readonly children: PatternNode[] } | { readonly binder: number } | { readonly literal: number };

export interface Pattern {
  readonly root: PatternNode;
  /** Of the trees that it can match. */
  readonly shape: keyof Arms;
  /** It matches every tree of its shape, so it is one branch of a triage. */
  readonly isFlat: boolean;
  /** In the order of the text. */
  readonly binders: readonly Token[];
  readonly start: number;
  readonly end: number;
}

/** A bracket that is open, or the whole pattern. */
interface Group {
  readonly opener: Token;
  readonly items: PatternNode[];
  current?: PatternNode | undefined;
  /** `current` was written as a triangle, so what follows are its children. */
  takesChildren?: boolean;
}

export const SHAPES = ['leaf', 'stem', 'fork'] as const;
const EXPECTED =
  'Expected a pattern and an arrow, such as △ u v ->, [a, b] ->, 42 ->, "text" ->, or a variable for any tree.';

export function isBinder({ kind, value }: Token): boolean {
  return kind === 'name' && value !== 'true' && value !== 'false' && !value.includes('.');
}

/** Reads from just after the bar of an arm to just after its arrow. */
export function readPattern(lexer: Lexer, bar: Token, builder: DagBuilder): Pattern {
  const groups: Group[] = [{ opener: bar, items: [] }];
  const binders: Token[] = [];
  let first: Token | undefined;
  for (let last = bar, token = lexer.next(); ; last = token, token = lexer.next()) {
    const group = groups.at(-1)!;
    const { opener, items, current } = group;
    const { kind, value } = token;
    if (kind === 'end') throw new SyntaxFault(first ?? bar, EXPECTED);
    first ??= token;
    if (kind === '->') {
      if (opener !== bar) throw new SyntaxFault(opener, `This ${opener.value} is never closed.`);
      if (!current) throw new SyntaxFault(bar, EXPECTED);
      return { root: current, ...kindOf(current, builder), binders, start: first.start, end: last.end };
    }
    if (kind === ')' && opener.kind === '(' && current) {
      groups.pop();
      add(groups.at(-1)!, current);
    } else if (kind === ']' && opener.kind === '[') {
      groups.pop();
      if (current) items.push(current);
      add(
        groups.at(-1)!,
        items.reduceRight((rest, item) => ({ children: [item, rest] }), { children: [] }),
      );
    } else if (kind === ',' && opener.kind === '[' && current) {
      items.push(current);
      group.current = undefined;
    } else if (current && !group.takesChildren) throw new SyntaxFault(token, EXPECTED);
    else if (current && 'children' in current && current.children.length === 2) {
      throw new SyntaxFault(token, 'A node has at most two children. A child that has its own goes in parentheses.');
    } else if (kind === '(' || kind === '[') groups.push({ opener: token, items: [] });
    // Among children `t` is a variable, as in `△ h t`.
    else if (kind === '△' || (!current && kind === 'name' && value === 't')) add(group, { children: [] }, true);
    else if (isBinder(token)) add(group, { binder: binders.push(token) - 1 });
    else add(group, literalPattern(token, builder));
  }
}

function add(group: Group, node: PatternNode, isTriangle = false): void {
  if (group.current && 'children' in group.current) group.current.children.push(node);
  else [group.current, group.takesChildren] = [node, isTriangle];
}

function literalPattern(token: Token, builder: DagBuilder): PatternNode {
  if (token.kind === 'name' && token.value === 'true') return { children: [{ children: [] }] };
  const literal = token.kind === 'name' && token.value === 'false' ? DagBuilder.LEAF : buildLiteral(builder, token);
  if (literal === undefined) throw new SyntaxFault(token, EXPECTED);
  return literal === DagBuilder.LEAF ? { children: [] } : { literal };
}

function kindOf(root: PatternNode, { dag }: DagBuilder): Pick<Pattern, 'shape' | 'isFlat'> {
  if ('binder' in root) return { shape: 'other', isFlat: true };
  if ('literal' in root) return { shape: dag.right[root.literal] === NONE ? 'stem' : 'fork', isFlat: false };
  return { shape: SHAPES[root.children.length]!, isFlat: root.children.every((child) => 'binder' in child) };
}

/** The same for two patterns that differ only in their variables. */
export function keyOf({ root }: Pattern): string {
  const nodes = [root];
  for (const node of nodes) if ('children' in node) nodes.push(...node.children);
  return nodes
    .map((node) => ('binder' in node ? '_' : 'literal' in node ? `#${node.literal}` : node.children.length))
    .join();
}
