import { printable } from '../../bytes/text';
import { NONE } from '../dag';
import { DagBuilder } from '../dag-builder';
import { DataReader, looksLikeText } from '../values/data-reader';
import { ExpressionWriter, fit, stringLiteral, type Written } from '../values/expression-writer';
import { literalOf, MAX_READING_ITEMS } from '../values/readings';
import { ANONYMOUS_FUNCTION, NAMED_FUNCTION, UNFINISHED, type Snapshot } from './snapshot';
import type { Subject } from './subject';

/** A longer number is shown as its bits. */
const MAX_NUMBER_BITS = 20_000;
const ITEMS_PER_CHARACTER = 2;

/** Reads no further into a list than can be shown, unless it is a number, whose first digits depend on its last bit. */
class ShortReader extends DataReader {
  override natural(node: number): bigint | undefined {
    return new DataReader(this.dag, MAX_NUMBER_BITS).natural(node);
  }
}

export interface ValueStyle {
  readonly maxLength: number;
  /**
   * Given for text that is to be evaluated, not read: how an expression mentions the function at this index. A function
   * without a name is then written out, and any tree will do for a part that was never needed.
   */
  readonly mention?: (definition: number) => string;
}

type Task = string | { readonly node: number; readonly isArgument: boolean };

/** Writes the values of a snapshot as results are written, with `_` for what was never needed. */
export class ValueWriter {
  private readonly written = new Map<number, string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly subject: Subject,
    private readonly style: ValueStyle,
  ) {}

  /** An argument may take parentheses. */
  text(node: number, isArgument: boolean): string {
    const key = 2 * node + Number(isArgument);
    let text = this.written.get(key);
    if (text === undefined) this.written.set(key, (text = this.write(node, isArgument)));
    return text;
  }

  private write(node: number, isArgument: boolean): string {
    const { maxLength } = this.style;
    const tasks: Task[] = [{ node, isArgument }];
    let text = '';
    while (tasks.length > 0 && text.length <= maxLength) {
      const task = tasks.pop()!;
      if (typeof task === 'string') text += task;
      else if (!this.snapshot.isPlain[task.node]) tasks.push(...this.partsOf(task.node, task.isArgument).reverse());
      else {
        const plain = this.plain(task.node, task.isArgument);
        text += plain.text;
        if (plain.cut) return fit(text, maxLength).text;
      }
    }
    return fit(text, maxLength, tasks.length === 0).text;
  }

  private plain(root: number, isArgument: boolean): Written {
    const { dag } = this.snapshot.builder;
    const { maxLength } = this.style;
    const reader = new ShortReader(dag, ITEMS_PER_CHARACTER * maxLength);
    if (reader.looksLikeData(root)) return new ExpressionWriter(reader, maxLength).data(root);
    const literal = (node: number) => literalOf({ dag, root: node }, maxLength);
    const { text, cut } = new ExpressionWriter(reader, maxLength, literal).term(root);
    return { text: isArgument ? `(${text}${cut ? '' : ')'}` : text, cut };
  }

  private partsOf(node: number, isArgument: boolean): Task[] {
    const { dag } = this.snapshot.builder;
    const { mention } = this.style;
    const [left, right] = [dag.left[node]!, dag.right[node]!];
    const applied = (head: string, parts: number[]): Task[] => {
      const tasks = [head, ...parts.flatMap((part) => [' ', { node: part, isArgument: true }])];
      return isArgument && parts.length > 0 ? ['(', ...tasks, ')'] : tasks;
    };
    if (left <= NAMED_FUNCTION) {
      const fn = NAMED_FUNCTION - left;
      const { items } = this.itemsOf(right);
      if (mention) return applied(mention(fn - 1), items);
      return applied(printable(this.subject.nameOf(fn)), items.slice(this.subject.hiddenArguments(fn)));
    }
    if (left === ANONYMOUS_FUNCTION) return [mention ? { node: right, isArgument } : '‹function›'];
    if (left < 0) return [mention ? '△' : left === UNFINISHED ? '?' : '_'];
    return this.asList(node) ?? applied('△', right === NONE ? [left] : [left, right]);
  }

  /** Such as `[1, _, 3]`. Of an endless list, the run may have needed `[1, 2, …_]` or `"ab"…_`. */
  private asList(node: number): Task[] | undefined {
    const { items, rest } = this.itemsOf(node);
    const { dag } = this.snapshot.builder;
    const isWhole = rest === DagBuilder.LEAF;
    const isOpen = dag.left[rest]! < NONE && dag.left[rest]! > ANONYMOUS_FUNCTION;
    const isLong = items.length > this.style.maxLength;
    if (!isWhole && !isLong && (!isOpen || items.length < 2 || this.style.mention)) return undefined;
    const tail: Task[] = isWhole ? [] : ['…', { node: rest, isArgument: true }];
    const text = !isWhole && this.textOf(items);
    if (text) return [stringLiteral(text), ...tail];
    const written = items.map((item): Task => ({ node: item, isArgument: false }));
    return [
      '[',
      ...written.flatMap((item, at) => (at > 0 ? [', ', item] : [item])),
      ...(isWhole ? [] : [', ']),
      ...tail,
      ']',
    ];
  }

  private textOf(items: readonly number[]): string | undefined {
    const { builder, isPlain } = this.snapshot;
    const reader = new DataReader(builder.dag, MAX_READING_ITEMS);
    let text = '';
    for (const item of items) {
      const code = isPlain[item] ? reader.natural(item) : undefined;
      if (code === undefined || code > 0x10ffffn) return undefined;
      text += String.fromCodePoint(Number(code));
    }
    return looksLikeText(text) ? text : undefined;
  }

  /** No more items than characters can be written. */
  private itemsOf(node: number): { items: number[]; rest: number } {
    const { left, right } = this.snapshot.builder.dag;
    const items: number[] = [];
    for (; left[node]! >= 0 && right[node] !== NONE && items.length <= this.style.maxLength; node = right[node]!) {
      items.push(left[node]!);
    }
    return { items, rest: node };
  }
}
