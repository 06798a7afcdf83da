import { DagBuilder } from '../../../calculus/dag-builder';
import { TermBuilder, type Closed } from '../../../calculus/term-builder';

/** An expression as a closed term that takes the expression's free variables as arguments, the outermost first. */
export interface Code {
  /** Each variable is the depth of its binder. Ascending. */
  readonly variables: readonly number[];
  readonly closed: Closed;
  /** How many lambdas it starts with, as written. */
  readonly arity?: number;
  /** The body of a lambda that ignores its variable. */
  readonly constantBody?: Code;
  /** The text of a string literal. */
  readonly text?: string;
}

/** One side of an application while variables are led to it. It stands for `wrapper closed`. */
interface Side {
  readonly variables: readonly number[];
  /** How many of its variables have yet to be led here. */
  waiting: number;
  wrapper: number | undefined;
  closed: Closed;
}

export function constant(closed: Closed): Code {
  return { variables: [], closed };
}

/**
 * Bracket abstraction. Abstracting one variable at a time walks the previous variable's plumbing again, so that
 * code grows with a power of their number. Here each application is translated once, and its plumbing is kept apart
 * as a value that grows by a few nodes for each variable that passes through.
 *
 * `△ (△ f) g x = f x (g x)` hands x to both sides, and `K f x = f` keeps it from one, where `K = △ △`.
 */
export class Abstraction {
  /** How many times a variable has been led through an application: the measure of the code's size. */
  routes = 0;
  readonly builder = new TermBuilder();
  private readonly k = this.builder.stem(DagBuilder.LEAF);
  private readonly identity = this.builder.node(this.builder.stem(this.k), DagBuilder.LEAF);

  variable(depth: number): Code {
    return { variables: [depth], closed: this.identity };
  }

  /** `depth` is that of the innermost binder. */
  lambda(depth: number, body: Code): Code {
    const arity = (body.arity ?? 0) + 1;
    if (body.variables.at(-1) !== depth)
      return { ...this.application(constant(this.k), body), arity, constantBody: body };
    this.routes += body.variables.length - 1;
    return { variables: body.variables.slice(0, -1), closed: body.closed, arity };
  }

  application(fn: Code, arg: Code): Code {
    if (fn.variables.length + arg.variables.length === 0) return constant(this.builder.apply(fn.closed, arg.closed));
    const [left, right] = [fn, arg].map(({ variables, closed }): Side => {
      return { variables, waiting: variables.length, wrapper: undefined, closed };
    }) as [Side, Side];
    const innermost = ({ variables, waiting }: Side) => (waiting > 0 ? variables[waiting - 1]! : -1);
    if (arg.closed === this.identity && right.waiting === 1 && innermost(right) > innermost(left)) {
      // \x. f x is f.
      this.routes += left.waiting + 1;
      return { variables: [...fn.variables, ...arg.variables], closed: fn.closed };
    }
    const variables: number[] = [];
    while (left.waiting + right.waiting > 0) {
      const variable = Math.max(innermost(left), innermost(right));
      variables.push(variable);
      for (const side of [left, right]) {
        if (innermost(side) === variable) this.leadVariableTo(side);
        else this.wrap(side, this.k);
      }
      this.wrap(left, DagBuilder.LEAF);
      this.wrap(left, DagBuilder.LEAF);
    }
    this.routes += variables.length;
    return { variables: variables.reverse(), closed: this.builder.apply(left.closed, right.closed) };
  }

  private leadVariableTo(side: Side): void {
    const { wrapper } = side;
    side.waiting--;
    if (wrapper === undefined) return;
    const lifted = this.builder.stem(this.after(wrapper));
    if (side.waiting > 0) side.wrapper = lifted;
    else side.closed = side.closed === this.identity ? wrapper : this.builder.apply(lifted, side.closed);
  }

  private wrap(side: Side, fn: number): void {
    if (side.waiting === 0) side.closed = this.builder.apply(fn, side.closed);
    else side.wrapper = side.wrapper === undefined ? fn : this.builder.node(this.after(fn), side.wrapper);
  }

  /** `△ (K f)`: as the left child of a fork over g, it makes `\x. f (g x)`. */
  private after(fn: number): number {
    return this.builder.stem(this.builder.node(DagBuilder.LEAF, fn));
  }
}
