import { printable } from '../../bytes/text';
import { NONE, UNKNOWN } from '../dag';
import { looksLikeText, type DataReader, type Prefix } from './data-reader';

const MAX_NUMERALS = 1024;

/** What to write in place of a part of a term, such as its name. */
type Fold = (node: number) => string | undefined;

export interface Written {
  text: string;
  cut: boolean;
}

/** `item` is data where the node looks like data, and else a term. */
type Style = 'term' | 'argument' | 'item' | 'data';
type Task = string | { readonly node: number; readonly style: Style } | ListRest;

interface ListRest {
  readonly items: Prefix<number[]>;
  readonly itemStyle: Style;
  /** How this list writes the leaf, which is 0, false, "" and [] at once. */
  readonly leaf: string;
  next: number;
}

export function stringLiteral(text: string): string {
  return `"${printable(text.replace(/["\\]/g, '\\$&'))}"`;
}

/** Ends the text with … when it is longer than `maxLength` or known to be incomplete. */
export function fit(text: string, maxLength: number, complete = true): Written {
  if (complete && text.length <= maxLength) return { text, cut: false };
  return { text: `${text.slice(0, Math.max(maxLength - 1, 0)).replace(/[\ud800-\udbff]$/, '')}…`, cut: true };
}

/** Writes one tree as an expression, and stops at `maxLength`. A part that the file lacks is written `?`. */
export class ExpressionWriter {
  private readonly tasks: Task[] = [];
  /** A long list, such as a file's bytes, has the same few numbers over and over. */
  private readonly numerals = new Map<number, string>();
  private complete = true;

  constructor(
    private readonly reader: DataReader,
    private readonly maxLength: number,
    private readonly fold?: Fold,
  ) {}

  /** The root is spelled out even when it could be folded. */
  term(root: number): Written {
    return this.run(this.spellOut(root, false));
  }

  list(items: Prefix<number[]>): Written {
    return this.run(this.openList(items, 'item'));
  }

  /** A number, a string or a list, whichever is the most plausible. */
  data(root: number): Written {
    return this.run(this.openData(root));
  }

  private run(opening: string): Written {
    const { tasks, reader } = this;
    let text = opening;
    while (tasks.length > 0 && this.complete && text.length <= this.maxLength && !reader.exhausted) {
      text += this.open(tasks.pop()!);
    }
    return fit(text, this.maxLength, this.complete && tasks.length === 0);
  }

  /** Like the methods below, it gives the text that a task starts with, and leaves the rest as further tasks. */
  private open(task: Task): string {
    if (typeof task === 'string') return task;
    if ('items' in task) return this.continueList(task);
    const { node, style } = task;
    const isData = style === 'data' || (style === 'item' && this.reader.looksLikeData(node));
    return isData ? this.openData(node) : this.openTerm(node, style === 'argument');
  }

  private openTerm(node: number, isArgument: boolean): string {
    // △ and △ △ are all over every tree, and seldom in the sense of an export that happens to equal them.
    const folded = node === UNKNOWN || this.reader.boolean(node) !== undefined ? undefined : this.fold?.(node);
    return folded ?? this.spellOut(node, isArgument);
  }

  private spellOut(node: number, isArgument: boolean): string {
    const left = this.reader.dag.left[node] ?? UNKNOWN;
    const right = this.reader.dag.right[node] ?? UNKNOWN;
    if (left === UNKNOWN && right === UNKNOWN) return '?';
    if (left === NONE) return '△';
    if (isArgument) this.tasks.push(')');
    if (right !== NONE) this.tasks.push({ node: right, style: 'argument' }, ' ');
    this.tasks.push({ node: left, style: 'argument' });
    return isArgument ? '(△ ' : '△ ';
  }

  private openData(node: number): string {
    const { reader } = this;
    if (reader.boolean(node)) return 'true';
    const numeral = this.numerals.get(node) ?? reader.natural(node)?.toString();
    if (numeral !== undefined) {
      if (this.numerals.size < MAX_NUMERALS) this.numerals.set(node, numeral);
      return numeral;
    }
    const string = reader.string(node);
    if (string && looksLikeText(string.value)) {
      this.complete = string.complete;
      return stringLiteral(string.value);
    }
    // No more items than characters can be written.
    const items = reader.list(node, this.maxLength);
    return items ? this.openList(items, 'data') : this.openTerm(node, false);
  }

  private openList(items: Prefix<number[]>, itemStyle: Style): string {
    this.tasks.push({ items, itemStyle, leaf: this.leafAmong(items.value), next: 0 });
    return '[';
  }

  /** The leaf is read as the same kind of thing as the first item that is something else. */
  private leafAmong(items: readonly number[]): string {
    const { reader } = this;
    const other = items.find((item) => reader.boolean(item) !== false);
    if (other === undefined || reader.natural(other) !== undefined) return '0';
    if (reader.boolean(other)) return 'false';
    if (!reader.looksLikeData(other)) return '△';
    return looksLikeText(reader.string(other)?.value ?? '') ? '""' : '[]';
  }

  private continueList(rest: ListRest): string {
    const node = rest.items.value[rest.next];
    if (node === undefined) {
      this.complete = rest.items.complete;
      return this.complete ? ']' : ', ';
    }
    this.tasks.push(rest, this.reader.boolean(node) === false ? rest.leaf : { node, style: rest.itemStyle });
    return rest.next++ > 0 ? ', ' : '';
  }
}
