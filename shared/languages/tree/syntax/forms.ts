import { DagBuilder } from '../../../calculus/dag-builder';
import { MISSING_ARM } from '../../../calculus/term';
import { constant, type Abstraction, type Code } from './abstraction';
import { buildNatural } from './literals';

/** What a case does with each shape. `stem` and `fork` take the children, and `other` takes the whole tree. */
export type Arms = Partial<Record<'leaf' | 'stem' | 'fork' | 'other', Code>>;

const LEAF = constant(DagBuilder.LEAF);
const NO_ARM = constant(MISSING_ARM);

/** Translates case analysis, recursion and `++` into applications and lambdas. */
export class Forms {
  private appender: Code | undefined;

  constructor(private readonly abstraction: Abstraction) {}

  conditional(condition: Code, yes: Code, no: Code): Code {
    return this.apply(LEAF, this.apply(LEAF, no, this.apply(LEAF, LEAF, yes)), NO_ARM, condition);
  }

  /** A missing arm is the leaf, which puts the tree together again. `depth` is that of a variable not in use. */
  triage(arms: Arms, depth: number): Code {
    const { abstraction } = this;
    const fallback = (children: number) => {
      if (!arms.other) return NO_ARM;
      const depths = Array.from({ length: children }, (_, i) => depth + i);
      const tree = this.apply(LEAF, ...depths.map((child) => abstraction.variable(child)));
      const body = arms.other.constantBody ?? this.apply(arms.other, tree);
      return depths.reduceRight((code, child) => abstraction.lambda(child, code), body);
    };
    const branches = this.apply(LEAF, arms.leaf ?? fallback(0), arms.stem ?? fallback(1));
    return this.apply(LEAF, branches, arms.fork ?? fallback(2));
  }

  /**
   * The function that `step` gives when it is handed that same function. It does nothing until it has `arity`
   * arguments, so that it has a normal form, and so has each partial application.
   */
  recursive(step: Code, arity: number, depth: number): Code {
    const { abstraction } = this;
    const [first, second] = [abstraction.variable(depth), abstraction.variable(depth + 1)];
    const lambda = (body: Code) => abstraction.lambda(depth, body);
    const held = (code: Code) => this.apply(LEAF, LEAF, code);
    // A delayed call is `△ (△ f) (△ △ x)`, which becomes `f _ x` only once it is applied.
    const delayed = (fn: Code, arg: Code) => this.apply(LEAF, this.apply(LEAF, fn), arg);
    let wait = lambda(delayed(first, lambda(first)));
    for (let waited = 1; waited < arity; waited++) {
      wait = lambda(abstraction.lambda(depth + 1, this.apply(wait, delayed(first, held(second)))));
    }
    const knot = lambda(this.apply(wait, delayed(held(first), held(first))));
    return this.apply(knot, lambda(this.apply(step, this.apply(knot, first))));
  }

  /** A string in front is put there a character at a time, so `\x. "ab" ++ x` is the tree of `\x. △ 'a' (△ 'b' x)`. */
  append(front: Code, back: Code): Code {
    if (front.text === undefined) return this.apply((this.appender ??= this.appendFunction()), front, back);
    const { builder } = this.abstraction;
    return Array.from(front.text).reduceRight(
      (rest, character) => this.apply(constant(builder.stem(buildNatural(builder, character.codePointAt(0)!))), rest),
      { variables: back.variables, closed: back.closed },
    );
  }

  /** `\xs ys. case xs of | [] -> ys | △ x rest -> △ x (append rest ys)` */
  private appendFunction(): Code {
    const { abstraction } = this;
    const [self, xs, ys, x, rest] = [0, 1, 2, 3, 4] as const;
    const variable = (depth: number) => abstraction.variable(depth);
    const lambda = (depths: number[], body: Code) =>
      depths.reduceRight((code, depth) => abstraction.lambda(depth, code), body);
    const onFork = this.apply(LEAF, variable(x), this.apply(variable(self), variable(rest), variable(ys)));
    const triage = this.triage({ leaf: variable(ys), fork: lambda([x, rest], onFork) }, x);
    return this.recursive(lambda([self, xs, ys], this.apply(triage, variable(xs))), 2, self);
  }

  apply(fn: Code, ...args: Code[]): Code {
    return args.reduce((code, arg) => this.abstraction.application(code, arg), fn);
  }
}
