import { printable } from '../../bytes/text';
import { NONE } from '../dag';
import { DagBuilder } from '../dag-builder';
import { spellName } from '../../languages/tree/syntax/names';
import { DataReader } from '../values/data-reader';
import { ExpressionWriter } from '../values/expression-writer';
import { dataLabel, literalOf } from '../values/readings';
import type { Loaded } from './load';
import { halvesOf, resolve, type Focus, type Part, type Places, type Turn, type Variable } from './reduction';

/** The most characters that a step's text has. */
export const MAX_STEP_LENGTH = 400;

/** How many of the parts around the redex are shown. Each is up to three applications further out. */
const CONTEXT_DEPTH = 12;
/** The editor shows less, since it has the rule's variables and the abbreviations to look further into. */
const BRIEF = { depth: 4, redexLength: 140, contextLength: 60 };
const LABEL_LENGTH = 100;
/** A finished tree that takes more triangles, names and literals than this is easier to follow by an abbreviation. */
const MOST_WORDS = 10;
/** What opening `…` into `(… …)` adds. */
const OPENING_COST = 4;

/** What is shown of a part: a label, an application, or neither, which is written `…`. */
interface Shown {
  readonly part: Part;
  /** A function is never shown as data, and only an operand of one as a boolean. */
  readonly role: 'function' | 'child' | 'operand';
  /** For the parts that the rule takes apart: in `△ a y z`, 3 for the whole, 2 for `△ a y`, 1 for `△ a`, 0 for `a`. */
  matched?: number;
  /** It is the `△ a` of a fork that is written out. */
  readonly isHalf?: boolean;
  /** What it is to the rule of this step. */
  mark?: 'redex' | Variable;
  label?: string;
  isAbbreviated?: boolean;
  inside?: Record<Turn, Shown>;
}

export interface Picture {
  text: string;
  redex?: { start: number; end: number };
}

/** Two marks are apart, or one is inside the other and comes after it. */
export interface MarkedText {
  readonly text: string;
  readonly marks: readonly Mark[];
}

export interface Mark {
  /** `nickname` is the protocol's word for an abbreviation. */
  readonly kind: 'redex' | 'nickname' | Variable;
  readonly start: number;
  end: number;
}

/** What the editor adds to a picture. */
export interface Style {
  /** Source that can stand for a function without a name, if it is short. */
  sourceOf(node: number): string | undefined;
  noteAbbreviation(abbreviation: string, node: number): void;
}

/** Draws the term with the redex at the end of `path`. What is nearest the redex is the last to be left out. */
export function picture(loaded: Loaded, root: Part, path: readonly Focus[]): Picture {
  const { text, marks } = markedPicture(loaded, root, path);
  const redex = marks.find(({ kind }) => kind === 'redex');
  return redex ? { text, redex: { start: redex.start, end: redex.end } } : { text };
}

export function markedPicture(
  loaded: Loaded,
  root: Part,
  path: readonly Focus[],
  style?: Style,
  places: Places = {},
): MarkedText {
  const depth = style ? BRIEF.depth : CONTEXT_DEPTH;
  const [outermost, ...inner] = path.slice(-depth);
  const top: Shown = { part: resolve(outermost?.part ?? root), role: 'operand' };
  const isInsideMore = path.length > depth;
  const [before, after] = isInsideMore ? ['… (', ') …'] : ['', ''];
  const painter = new Painter(loaded, MAX_STEP_LENGTH - '…'.length - before.length - after.length, style);
  const beside: Shown[] = [];
  let redex = top;
  for (const turn of inner.flatMap(({ route }) => route)) {
    const inside = painter.open(redex);
    beside.unshift(inside[turn === 'fn' ? 'arg' : 'fn']);
    redex = inside[turn];
  }
  if (outermost) redex.matched = 3;
  if (style && outermost) {
    new Painter(loaded, BRIEF.redexLength, style).fill([redex], true);
    new Painter(loaded, BRIEF.contextLength, style).fill(beside, true);
  } else painter.fill([redex, ...beside], outermost !== undefined);
  if (outermost) redex.mark = 'redex';
  for (const [variable, route] of Object.entries(places)) {
    // A name or a literal may hide it.
    const shown = route.reduce<Shown | undefined>((outer, turn) => outer?.inside?.[turn], redex);
    if (shown) shown.mark = variable as Variable;
  }
  return write(top, before, after);
}

/** Draws one part on its own, or as an argument, which may take brackets. */
export function phrase(loaded: Loaded, part: Part, style: Style, maxLength: number, isArgument = false): MarkedText {
  const top: Shown = { part, role: 'operand' };
  new Painter(loaded, maxLength, style).fill([top], true);
  return isArgument && top.inside ? write(top, '(', ')') : write(top, '', '');
}

class Painter {
  constructor(
    private readonly loaded: Loaded,
    private room: number,
    private readonly style: Style | undefined,
  ) {}

  /** Breadth first, where a function and all its arguments are one level. */
  fill(queue: Shown[], withAbbreviations: boolean): void {
    for (let shown of queue) {
      for (;;) {
        const known = this.editorLabelOf(shown) ?? this.sourceOf(shown);
        const label = known ?? (withAbbreviations ? this.abbreviationOf(shown) : undefined);
        if (label !== undefined && label.length - 1 <= this.room) {
          shown.label = label;
          shown.isAbbreviated = known === undefined;
          if (shown.isAbbreviated) this.style?.noteAbbreviation(label, shown.part as number);
          this.room -= label.length - 1;
        }
        if (label !== undefined || this.room < OPENING_COST) break;
        const { fn, arg } = this.open(shown);
        queue.push(arg);
        shown = fn;
      }
    }
  }

  open(shown: Shown): Record<Turn, Shown> {
    this.room -= shown.role === 'function' ? OPENING_COST - 2 : OPENING_COST;
    const [fn, arg] = halvesOf(this.loaded.builder, shown.part);
    const role = this.isConstructor(fn) ? 'child' : 'operand';
    const { matched = 0 } = shown;
    return (shown.inside = {
      fn: {
        part: fn,
        role: 'function',
        matched: matched > 1 ? matched - 1 : undefined,
        isHalf: typeof shown.part === 'number',
      },
      arg: { part: arg, role, matched: matched === 1 ? 0 : undefined },
    });
  }

  private sourceOf({ part, matched }: Shown): string | undefined {
    const isFork = typeof part === 'number' && this.loaded.builder.dag.right[part] !== NONE;
    return isFork && matched === undefined ? this.style?.sourceOf(part) : undefined;
  }

  private abbreviationOf({ part, matched, isHalf }: Shown): string | undefined {
    if (typeof part !== 'number' || matched !== undefined || isHalf) return undefined;
    const { left, right } = this.loaded.builder.dag;
    const words = [part];
    for (const node of words) {
      if (words.length > MOST_WORDS) return this.loaded.abbreviations.of(part);
      if (node !== part && this.labelOf({ part: node, role: 'child' }) !== undefined) continue;
      words.push(...[left[node]!, right[node]!].filter((child) => child !== NONE));
    }
    return undefined;
  }

  private isConstructor(part: Part): boolean {
    if (typeof part === 'number') return this.loaded.builder.dag.right[part] === NONE;
    return resolve(part.fn) === DagBuilder.LEAF;
  }

  /** The editor also writes small data as results are written, where it is unlikely to be a piece of a program. */
  private editorLabelOf(shown: Shown): string | undefined {
    const { part, role, matched } = shown;
    if (!this.style || typeof part !== 'number' || role === 'function') return this.labelOf(shown);
    if (part === DagBuilder.LEAF) return role === 'operand' ? '0' : '△';
    const label = this.labelOf(shown);
    if (label !== undefined || matched !== undefined) return label;
    const reader = new DataReader(this.loaded.builder.dag, LABEL_LENGTH);
    if (!reader.looksLikeData(part)) return undefined;
    const { text } = new ExpressionWriter(reader, LABEL_LENGTH).data(part);
    return role === 'operand' || /^[[\]\d, ]*[2-9][[\]\d, ]*$/.test(text) ? text : undefined;
  }

  private labelOf({ part, role }: Shown): string | undefined {
    if (typeof part !== 'number') return undefined;
    if (part === DagBuilder.LEAF) return '△';
    const { builder, names } = this.loaded;
    if (part === builder.stem(DagBuilder.LEAF)) return role === 'operand' ? 'true' : undefined;
    const name = names.get(part);
    const spelled = name === undefined ? undefined : printable(spellName(name), LABEL_LENGTH);
    if (role === 'function') return spelled;
    const tree = { dag: builder.dag, root: part };
    const literal = literalOf(tree, LABEL_LENGTH);
    // A number that happens to equal an export is still clearer as a number.
    return literal && /^\d/.test(literal) ? literal : (spelled ?? literal ?? dataLabel(tree, LABEL_LENGTH));
  }
}

function write(top: Shown, before: string, after: string): MarkedText {
  let text = before;
  const marks: Mark[] = [];
  const pending: (Shown | string | Mark)[] = [top];
  const begin = (kind: Mark['kind']) => {
    const mark = { kind, start: text.length, end: text.length };
    marks.push(mark);
    pending.push(mark);
  };
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'string') text += next;
    else if ('end' in next) next.end = text.length;
    else {
      if (next.mark) begin(next.mark);
      if (next.isAbbreviated) begin('nickname');
      if (!next.inside) text += next.label ?? '…';
      else if (next.inside.arg.inside) pending.push(')', next.inside.arg, ' (', next.inside.fn);
      else pending.push(next.inside.arg, ' ', next.inside.fn);
    }
  }
  return { text: text + after, marks };
}
