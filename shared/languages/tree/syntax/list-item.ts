import type { SourceError } from './source-error';

/** How a term was written. */
export interface Shape {
  readonly start: number;
  readonly end: number;
  readonly isLiteral: boolean;
  readonly isParenthesised: boolean;
}

/** The terms of one application, as far as the warning below needs them. */
export class Row {
  private first: Shape | undefined;
  private end = 0;
  private count = 0;
  private allParenthesised = true;

  add(shape: Shape): void {
    this.first ??= shape;
    this.end = shape.end;
    this.count++;
    this.allParenthesised &&= shape.isParenthesised;
  }

  get isLiteral(): boolean {
    return this.count === 1 && this.first!.isLiteral;
  }

  /** tricu's lists have no commas. Here `[(1) (2)]` is one item, which nobody who writes it means. */
  warningAsListItem(): SourceError | undefined {
    const { first, count } = this;
    if (!first || count < 2 || !(first.isLiteral || this.allParenthesised)) return undefined;
    const others = count === 2 ? 'the second' : `the other ${count - 1}`;
    const message = `This is one item: its first term applied to ${others}. Put commas between the items of a list, or parentheses around an application.`;
    return { offset: first.start, length: this.end - first.start, message };
  }
}
