// Translates the arms whose patterns look deeper than one node. They are tried in turn, as in a backtracking automaton,
// so the code grows with the patterns; a decision tree would test less, but can be exponentially larger. For example,
//
//   case x of | [a] -> f a | _ -> g
//
// becomes
//
//   (\miss x. case x of | △ a rest -> (case rest of | △ -> f a | _ -> miss) | _ -> miss) (case x of | _ -> g) x
import { DagBuilder } from '../../../calculus/dag-builder';
import { constant, type Abstraction, type Code } from './abstraction';
import type { Arms, Forms } from './forms';
import { SHAPES, type PatternNode } from './pattern';

export interface NestedArm {
  readonly root: PatternNode;
  /** Takes the variables in `used`. */
  readonly body: Code;
  /** Indexes among the pattern's binders. */
  readonly used: readonly number[];
}

const LEAF = constant(DagBuilder.LEAF);

export class Matching {
  private equality: Code | undefined;

  constructor(
    private readonly abstraction: Abstraction,
    private readonly forms: Forms,
  ) {}

  /**
   * The function that tries `arms`, and leaves to `otherwise` what none of them matches. No variable has `depth` or
   * more. `checkSize` is called as the code grows, and may throw.
   */
  firstOf(arms: readonly NestedArm[], otherwise: Code, depth: number, checkSize: () => void): Code {
    const { abstraction, forms } = this;
    const subject = abstraction.variable(depth);
    let tried = forms.apply(otherwise, subject);
    for (const arm of arms.toReversed()) tried = forms.apply(this.attempt(arm, depth, checkSize), tried, subject);
    return abstraction.lambda(depth, tried);
  }

  /** A function of the result for a miss, and of the tree. It looks at a node before its children, and left first. */
  private attempt({ root, body, used }: NestedArm, depth: number, checkSize: () => void): Code {
    const { abstraction, forms } = this;
    const miss = abstraction.variable(depth);
    const bound: Code[] = [];
    const tests: ((hit: Code) => Code)[] = [];
    const pending = [{ node: root, at: depth + 1 }];
    let unused = depth + 2;
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { node } = next;
      const tree = abstraction.variable(next.at);
      if ('binder' in node) bound[node.binder] = tree;
      else if ('literal' in node)
        tests.push((hit) => forms.conditional(forms.apply(this.equal(), constant(node.literal), tree), hit, miss));
      else {
        const children = node.children.map((child) => ({ node: child, at: unused++ }));
        pending.push(...children.toReversed());
        tests.push((hit) =>
          this.ifShaped(
            tree,
            children.map(({ at }) => at),
            hit,
            miss,
            unused,
          ),
        );
      }
    }
    let code = body;
    for (const step of [...used.map((binder) => (fn: Code) => forms.apply(fn, bound[binder]!)), ...tests.reverse()]) {
      code = step(code);
      checkSize();
    }
    return this.lambdas([depth, depth + 1], code);
  }

  /** `hit` if the tree has a child for each of these variables, and otherwise `miss`. */
  private ifShaped(tree: Code, children: readonly number[], hit: Code, miss: Code, unused: number): Code {
    const arms: Arms = { other: this.abstraction.lambda(unused, miss) };
    arms[SHAPES[children.length]!] = this.lambdas(children, hit);
    return this.forms.apply(this.forms.triage(arms, unused), tree);
  }

  /** Whether two trees are the same. It goes no further into the second than the first reaches. */
  private equal(): Code {
    if (this.equality) return this.equality;
    const { abstraction, forms } = this;
    const [self, a, b, u, v, x, y, unused] = [0, 1, 2, 3, 4, 5, 6, 7] as const;
    const same = (one: number, other: number) =>
      forms.apply(abstraction.variable(self), abstraction.variable(one), abstraction.variable(other));
    const ifSecond = (children: number[], hit: Code) =>
      this.ifShaped(abstraction.variable(b), children, hit, LEAF, unused);
    const arms = {
      leaf: ifSecond([], forms.apply(LEAF, LEAF)),
      stem: this.lambdas([u], ifSecond([x], same(u, x))),
      fork: this.lambdas([u, v], ifSecond([x, y], forms.conditional(same(u, x), same(v, y), LEAF))),
    };
    const step = this.lambdas([self, a, b], forms.apply(forms.triage(arms, unused), abstraction.variable(a)));
    return (this.equality = forms.recursive(step, 2, self));
  }

  private lambdas(depths: readonly number[], body: Code): Code {
    return depths.reduceRight((code, depth) => this.abstraction.lambda(depth, code), body);
  }
}
