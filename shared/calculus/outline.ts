import { NONE, UNKNOWN, type Dag } from './dag';
import { spellName } from '../languages/tree/syntax/names';
import type { NamedNode } from './library';
import { DataReader, looksLikeText } from './values/data-reader';
import { ExpressionWriter, stringLiteral, type Written } from './values/expression-writer';
import { literalOf } from './values/readings';

/** A subtree that can be written in this many characters is written in place, however often it occurs. */
const INLINE_LENGTH = 72;
/** A label comes from this many nodes at the top of its subtree, so a change further down leaves it alone. */
const LABEL_NODES = 96;
const TEXT_RUN = { shortest: 8, longest: 100 };

/** Text, or a subtree that is too large to be written in place. */
type Piece = string | { readonly node: number };

interface Line {
  readonly node: number;
  /** A number is a subtree that an earlier line starts. */
  readonly pieces: (string | number)[];
}

/**
 * Writes trees so that a small change to them changes few lines. Each large node is a line, in preorder, with `_` for
 * a part that the following lines give. Nothing in a line depends on its depth, its position or all that is below
 * it. A large node that occurs again is written `@label`, and its line starts with that label.
 */
export function outline(dag: Dag, exports: readonly NamedNode[], maxLines: number): Written[] {
  const outliner = new Outliner(dag, exports, maxLines);
  const blocks = exports.map((entry) => ({ name: spellName(entry.name), ...outliner.block(entry) }));
  const labels = outliner.labels();
  const write = ({ node, pieces }: Line) =>
    (labels.has(node) ? `${labels.get(node)!}: ` : '') +
    pieces.map((piece) => (typeof piece === 'string' ? piece : labels.get(piece)!)).join('');
  return blocks.map(({ name, inline, lines, cut }) => ({
    text: inline === undefined ? [`${name} =`, ...lines.map(write)].join('\n  ') : `${name} = ${inline}`,
    cut,
  }));
}

class Outliner {
  private readonly names = new Map<number, NamedNode>();
  private readonly literals = new Map<number, string | undefined>();
  /** The nodes that have a line, and whether anything refers to it. */
  private readonly written = new Map<number, boolean>();

  constructor(
    private readonly dag: Dag,
    exports: readonly NamedNode[],
    private readonly maxLines: number,
  ) {
    // A small tree is never called by its name: it turns up by accident, and a rename would touch all those lines.
    const large = exports.filter(({ node }) => this.inline(node) === undefined);
    for (const entry of large.reverse()) this.names.set(entry.node, entry);
  }

  block(entry: NamedNode): { inline?: string; lines: Line[]; cut: boolean } {
    const lines: Line[] = [];
    const isOwner = this.names.get(entry.node) === entry;
    if (!isOwner) return { inline: this.asData(entry.node) ?? this.inline(entry.node), lines, cut: false };
    const open: { pieces: Piece[]; line: Line }[] = [];
    const start = (node: number) => {
      this.written.set(node, false);
      open.push({ pieces: this.piecesOf(node).reverse(), line: { node, pieces: [] } });
      lines.push(open.at(-1)!.line);
    };
    if (this.written.size >= this.maxLines) return { lines, cut: true };
    start(entry.node);
    let cut = false;
    for (let top = open.at(-1); top; top = open.at(-1)) {
      const piece = top.pieces.pop();
      if (piece === undefined) open.pop();
      else if (typeof piece === 'string') top.line.pieces.push(piece);
      else if (this.written.has(piece.node)) {
        this.written.set(piece.node, true);
        top.line.pieces.push(piece.node);
      } else {
        top.line.pieces.push('_');
        cut ||= this.written.size >= this.maxLines;
        if (!cut) start(piece.node);
      }
    }
    return { lines, cut };
  }

  labels(): Map<number, string> {
    const labels = new Map<number, string>();
    const uses = new Map<string, number>();
    for (const [node, isReferredTo] of this.written) {
      if (!isReferredTo) continue;
      const label = `@${this.shapeOf(node)}`;
      const use = (uses.get(label) ?? 0) + 1;
      uses.set(label, use);
      labels.set(node, use === 1 ? label : `${label}-${use}`);
    }
    return labels;
  }

  private piecesOf(node: number): Piece[] {
    const run = this.textRun(node);
    if (run) return [`${stringLiteral(run.text)} ++ `, this.piece(run.rest)];
    const { left, right } = this.dag;
    const children = [left[node]!, right[node]!].filter((child) => child !== NONE);
    return [
      '△',
      ...children.flatMap((child): Piece[] => {
        const piece = this.piece(child);
        // Half of a program's nodes are the stem in △ (△ x) y, which is clearer on its parent's line.
        const isStem = typeof piece !== 'string' && right[child] === NONE;
        return isStem ? [' (△ ', this.piece(left[child]!), ')'] : [' ', piece];
      }),
    ];
  }

  private piece(node: number): Piece {
    const text = this.inline(node);
    if (text === undefined) return { node };
    return text.startsWith('△ ') ? `(${text})` : text;
  }

  /** Inside a program `△ △ x` is a constant function, but a whole export reads as `eval` prints it. */
  private asData(node: number): string | undefined {
    const reader = new DataReader(this.dag, INLINE_LENGTH);
    if (node === UNKNOWN || !reader.list(node)?.value.length || !reader.looksLikeData(node, INLINE_LENGTH))
      return undefined;
    const { text, cut } = new ExpressionWriter(reader, INLINE_LENGTH).data(node);
    return cut ? undefined : text;
  }

  private inline(node: number): string | undefined {
    if (node === UNKNOWN) return '?';
    const { dag, literals } = this;
    const fold = (root: number) => {
      const name = this.names.get(root)?.name;
      if (name !== undefined) return spellName(name);
      if (!literals.has(root)) literals.set(root, literalOf({ dag, root }, INLINE_LENGTH));
      return literals.get(root);
    };
    const folded = fold(node);
    if (folded !== undefined) return folded;
    const { text, cut } = new ExpressionWriter(new DataReader(dag, INLINE_LENGTH), INLINE_LENGTH, fold).term(node);
    return cut ? undefined : text;
  }

  /** The start of a long string. Where it ends depends only on the characters there, so an edit moves no later end. */
  private textRun(node: number): { text: string; rest: number } | undefined {
    const start = new DataReader(this.dag, TEXT_RUN.longest).string(node)?.value ?? '';
    if (start.length < TEXT_RUN.shortest || !looksLikeText(start)) return undefined;
    let text = '';
    let rest = node;
    let recent = 0;
    for (const character of start) {
      text += character;
      rest = this.dag.right[rest]!;
      recent = (recent << 8) | (character.codePointAt(0)! & 0xff);
      const endsWord = character === ' ' && Math.imul(recent, 0x9e3779b1) >>> 30 === 0;
      if (character === '\n' || endsWord) break;
    }
    return { text, rest };
  }

  private shapeOf(root: number): string {
    const queue = [root];
    let hash = 0x811c9dc5;
    for (let i = 0; i < LABEL_NODES && i < queue.length; i++) {
      const node = queue[i]!;
      const children = [this.dag.left[node]!, this.dag.right[node]!].filter((child) => child >= 0);
      hash = Math.imul(hash ^ children.length, 0x01000193);
      queue.push(...children);
    }
    return (hash >>> 8).toString(16).padStart(6, '0');
  }
}
