import { printable } from '../../bytes/text';
import { NONE } from '../dag';
import { DagBuilder } from '../dag-builder';
import { spellName } from '../expression/names';
import { dataLabel, literalOf } from '../values/readings';
import type { Loaded } from './load';
import { resolve, type Focus, type Part, type Turn } from './reduction';

/** The most characters that a step's text has. */
export const MAX_STEP_LENGTH = 400;

/** How many of the parts around the redex are shown. Each is up to three applications further out. */
const CONTEXT_DEPTH = 12;
const LABEL_LENGTH = 100;
/** A finished tree that takes more triangles, names and literals than this is easier to follow by a nickname. */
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
  label?: string;
  inside?: Record<Turn, Shown>;
}

export interface Picture {
  text: string;
  redex?: { start: number; end: number };
}

/** Draws the term with the redex at the end of `path`. What is nearest the redex is the last to be left out. */
export function picture(loaded: Loaded, root: Part, path: readonly Focus[]): Picture {
  const [outermost, ...inner] = path.slice(-CONTEXT_DEPTH);
  const top: Shown = { part: resolve(outermost?.part ?? root), role: 'operand' };
  const isInsideMore = path.length > CONTEXT_DEPTH;
  const [before, after] = isInsideMore ? ['… (', ') …'] : ['', ''];
  const painter = new Painter(loaded, MAX_STEP_LENGTH - '…'.length - before.length - after.length);
  const beside: Shown[] = [];
  let redex = top;
  for (const turn of inner.flatMap(({ route }) => route)) {
    const inside = painter.open(redex);
    beside.unshift(inside[turn === 'fn' ? 'arg' : 'fn']);
    redex = inside[turn];
  }
  redex.matched = 3;
  painter.fill([redex, ...beside], outermost !== undefined);
  const { text, ...rest } = write(top, outermost && redex, before);
  return { text: text + after, ...rest };
}

class Painter {
  constructor(
    private readonly loaded: Loaded,
    private room: number,
  ) {}

  /** Breadth first, where a function and all its arguments are one level. */
  fill(queue: Shown[], withNicknames: boolean): void {
    for (let shown of queue) {
      for (;;) {
        const label = this.labelOf(shown) ?? (withNicknames ? this.nicknameOf(shown) : undefined);
        if (label !== undefined && label.length - 1 <= this.room) {
          shown.label = label;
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
    const [fn, arg] = this.halvesOf(shown.part);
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

  private nicknameOf({ part, matched, isHalf }: Shown): string | undefined {
    if (typeof part !== 'number' || matched !== undefined || isHalf) return undefined;
    const { left, right } = this.loaded.builder.dag;
    const words = [part];
    for (const node of words) {
      if (words.length > MOST_WORDS) return this.loaded.nicknames.of(part);
      if (node !== part && this.labelOf({ part: node, role: 'child' }) !== undefined) continue;
      words.push(...[left[node]!, right[node]!].filter((child) => child !== NONE));
    }
    return undefined;
  }

  private halvesOf(part: Part): [Part, Part] {
    if (typeof part !== 'number') return [resolve(part.fn), resolve(part.arg)];
    const { builder } = this.loaded;
    const [left, right] = [builder.dag.left[part]!, builder.dag.right[part]!];
    return right === NONE ? [DagBuilder.LEAF, left] : [builder.stem(left), right];
  }

  private isConstructor(part: Part): boolean {
    if (typeof part === 'number') return this.loaded.builder.dag.right[part] === NONE;
    return resolve(part.fn) === DagBuilder.LEAF;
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

function write(top: Shown, redex: Shown | undefined, before: string): Picture {
  let text = before;
  const range = { start: 0, end: 0 };
  const pending: (Shown | string | { mark: 'end' })[] = [top];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'string') text += next;
    else if ('mark' in next) range.end = text.length;
    else {
      if (next === redex) {
        range.start = text.length;
        pending.push({ mark: 'end' });
      }
      if (!next.inside) text += next.label ?? '…';
      else if (next.inside.arg.inside) pending.push(')', next.inside.arg, ' (', next.inside.fn);
      else pending.push(next.inside.arg, ' ', next.inside.fn);
    }
  }
  return redex ? { text, redex: range } : { text };
}
