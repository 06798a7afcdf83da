/** Lifts all that some roots need, and records who mentions whom and how each function uses its parameters. */
import { giveUp } from '../1-evaluate/budget';
import type { Catalogue, Usage } from '../2-classify/catalogue';
import { callOf, isVariable, parametersOf, partsOf, within, type Expr } from '../3-lift/expr';
import { MAX_FUNCTION_STEPS, type Lifter } from '../3-lift/lifter';
import { judge } from '../2-classify/code-or-data';
import { IS } from '../1-evaluate/terms';

const KNOTS_ALWAYS_ALLOWED = 32;
const NODES_PER_KNOT = 32;

/** What one reading of everything showed. */
export interface CallGraph {
  readonly bodies: Map<number, Expr>;
  /** For each global, the definition of each place that mentions it. */
  readonly mentions: Map<number, number[]>;
  /** Of each definition, with the knots that are local to it. Infinity for one that is past its budget. */
  readonly words: Map<number, number>;
}

/** Reads the roots and what they mention, and notes how each uses its parameters. */
export function liftAll(
  lifter: Lifter,
  roots: readonly number[],
  isKnown: (term: number) => boolean = () => false,
): CallGraph {
  const { terms, catalogue } = lifter;
  const graph: CallGraph = { bodies: new Map(), mentions: new Map(), words: new Map() };
  const partsByTerm = new Map<number, Set<Expr>>();
  const pending = new Set(roots);
  // Each knot of a compiled program takes many nodes. A runaway one ties new knots for ever.
  const mostKnots = roots.reduce(
    (most, root) => Math.max(most, terms.sizes[root]! / NODES_PER_KNOT),
    KNOTS_ALWAYS_ALLOWED,
  );
  for (const term of pending) {
    const isData = terms.is(term, IS.tree) && judge(terms, term) === 'data' && !catalogue.lookupOf(term);
    if (isData || isKnown(term)) continue;
    graph.words.set(term, Infinity);
    catalogue.budget.attempt(MAX_FUNCTION_STEPS * 2, () => {
      const root = terms.kind(term) === 'stuck' ? lifter.knotBody(term) : lifter.definition(term);
      graph.bodies.set(term, root);
      const parts = new Set([root]);
      let [words, knots] = [0, 0];
      for (const expr of parts) {
        if (expr.kind === 'knot' && expr.free.size > 0) {
          if (++knots > mostKnots) giveUp();
          parts.add(lifter.knotBody(expr.term));
        }
        for (const part of partsOf(expr)) {
          parts.add(part.expr);
          words++;
          if (part.expr.kind === 'global' && !graph.mentions.get(part.expr.term)?.push(term))
            graph.mentions.set(part.expr.term, [term]);
        }
      }
      // Only now, since what a failed reading mentions is never written.
      for (const expr of parts) {
        if ((expr.kind === 'global' && !expr.exact) || (expr.kind === 'knot' && expr.free.size === 0))
          pending.add(expr.term);
      }
      graph.words.set(term, words);
      partsByTerm.set(term, parts);
      const { variables, body } = parametersOf(root);
      const { fn, args } = callOf(body);
      const kept = variables.slice(0, variables.length - args.length);
      if (
        fn.kind === 'knot' &&
        fn.free.size > 0 &&
        args.every((arg, i) => isVariable(arg, variables[kept.length + i]))
      ) {
        graph.bodies.set(term, lifter.exprs.lambda(kept, lifter.knotBody(fn.term)));
      }
    });
  }
  // Parts before wholes, so that most functions come after those that they call.
  for (const [term, body] of [...graph.bodies].sort(([a], [b]) => a - b)) {
    catalogue.usages.set(term, usagesOf(catalogue, body, partsByTerm.get(term)));
    if (terms.kind(term) === 'stuck') catalogue.partials.learn(term);
  }
  return graph;
}

/** `parts` are all that `root` is made of, which may take in the bodies of its knots. */
export function usagesOf(catalogue: Catalogue, root: Expr, parts = within(root)): Usage[] {
  const { variables } = parametersOf(root);
  const usages = new Map(variables.map((variable) => [variable, { applied: 0, isInspected: false }]));
  const usageOf = (expr: Expr) => (expr.kind === 'variable' ? usages.get(expr.variable) : undefined);
  for (const expr of parts) {
    const usage = expr.kind === 'case' ? usageOf(expr.subject) : usageOf(callOf(expr).fn);
    if (usage && expr.kind === 'case') usage.isInspected = true;
    if (expr.kind !== 'apply') continue;
    if (usage) usage.applied = Math.min(usage.applied || Infinity, expr.args.length);
    const callee =
      expr.fn.kind === 'global' || expr.fn.kind === 'knot' ? catalogue.usages.get(expr.fn.term) : undefined;
    for (const [i, theirs] of (callee ?? []).slice(0, expr.args.length).entries()) {
      const passed = usageOf(expr.args[i]!);
      if (!passed) continue;
      passed.isInspected ||= theirs.isInspected;
      passed.applied ||= theirs.applied;
    }
  }
  return [...usages.values()];
}
