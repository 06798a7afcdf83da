import { NONE } from '../dag';
import type { Catalogue, Usage } from './catalogue';
import { looksLikeCode } from './shapes';
import { callOf, isVariable, parametersOf, partsOf, within, type Expr } from './expr';
import { MAX_FUNCTION_STEPS, Reader } from './reader';
import { makeTemplates } from './templates';
import { IS, SLOT } from './terms';

const SMALLEST_HELPER_NODES = 24;
const SMALLEST_HELPER_WORDS = 8;

/** What one reading of everything showed. */
interface Findings {
  readonly bodies: Map<number, Expr>;
  /** For each global, the definition of each place that mentions it. */
  readonly mentions: Map<number, number[]>;
  /** Of each definition, with the knots that are local to it. */
  readonly words: Map<number, number>;
}

/** Teaches the catalogue the exports that are worth recognising when they have been given arguments, or recur. */
export function learnExports(catalogue: Catalogue): void {
  const { terms, budget } = catalogue;
  const reader = new Reader(catalogue);
  const { reducer } = reader;
  const functions = [...catalogue.exported].filter((tree) => looksLikeCode(terms, tree) && catalogue.isCalled(tree));
  for (const tree of functions) {
    budget.attempt(2000, () => {
      const variables: number[] = [];
      let result = tree;
      while (terms.rule(result) && variables.length < 12) {
        variables.push(terms.variable(result, SLOT.parameter));
        result = reducer.open(result);
      }
      while (terms.kind(result) === 'stuck' && terms.right(result) === variables.at(-1)) {
        variables.pop();
        result = terms.left(result);
      }
      const isKnot = variables.length === 0 && terms.kind(result) === 'stuck' && terms.is(result, IS.closed);
      if (!isKnot || !reader.isKnot(terms.left(result), terms.right(result)) || catalogue.knotNames.has(result)) return;
      catalogue.knotNames.set(result, tree);
      catalogue.knotsByExport.set(tree, result);
    });
  }
  for (const tree of functions) catalogue.folds.learn(tree);
}

/**
 * Reads everything that `roots` need a few times over, and settles which shared functions deserve a name and how each
 * function uses its parameters. Gives a reader that knows all that.
 */
export function survey(catalogue: Catalogue, roots: readonly number[]): Reader {
  const { terms } = catalogue;
  const judge = new Reader(catalogue);
  const unaided = readAll(judge, roots);
  const isPart = (term: number) => terms.kind(term) === 'variable';
  const parts = [...unaided.bodies]
    .filter(([term]) => isPart(term))
    .sort(([a], [b]) => terms.right(a) - terms.right(b));
  catalogue.tableDefinitions = makeTemplates(
    catalogue,
    new Map(parts),
    (part) => unaided.mentions.get(part)?.length === 1,
  );
  catalogue.helpers = chooseHelpers(
    catalogue,
    [...unaided.bodies.keys()],
    (tree) => catalogue.budget.attempt(MAX_FUNCTION_STEPS / 10, () => isNatural(judge, tree)) === true,
  );
  const aided = readAll(new Reader(catalogue), roots);
  catalogue.helpers = new Set([...catalogue.helpers].filter((helper) => paysOff(helper, aided, unaided)));
  for (const helper of catalogue.helpers) catalogue.folds.learn(helper);
  return new Reader(catalogue);
}

function paysOff(helper: number, { mentions, bodies, words }: Findings, unaided: Findings): boolean {
  const users = mentions.get(helper) ?? [];
  const body = bodies.get(helper);
  if (users.length < 2 || !body || parametersOf(body).body.words < SMALLEST_HELPER_WORDS) return false;
  const compared = [...new Set(users)].filter((user) => unaided.words.has(user));
  const saved = compared.reduce((sum, user) => sum + unaided.words.get(user)! - (words.get(user) ?? Infinity), 0);
  return compared.length < new Set(users).size ? saved >= 0 : saved > words.get(helper)!;
}

/** Reads the roots and what they mention, and notes how each uses its parameters. */
export function readAll(
  reader: Reader,
  roots: readonly number[],
  isKnown: (term: number) => boolean = () => false,
): Findings {
  const { terms, catalogue } = reader;
  const findings: Findings = { bodies: new Map(), mentions: new Map(), words: new Map() };
  const pending = new Set(roots);
  for (const term of pending) {
    if (isKnown(term)) continue;
    catalogue.budget.attempt(MAX_FUNCTION_STEPS * 2, () => {
      const root = terms.kind(term) === 'stuck' ? reader.knotBody(term) : reader.definition(term);
      findings.bodies.set(term, root);
      const parts = new Set([root]);
      let words = 0;
      for (const expr of parts) {
        if (expr.kind === 'knot' && expr.free.size > 0) parts.add(reader.knotBody(expr.term));
        for (const part of partsOf(expr)) {
          parts.add(part.expr);
          words++;
          if (part.expr.kind === 'global' && !findings.mentions.get(part.expr.term)?.push(term))
            findings.mentions.set(part.expr.term, [term]);
        }
        if ((expr.kind === 'global' && !expr.exact) || (expr.kind === 'knot' && expr.free.size === 0))
          pending.add(expr.term);
      }
      findings.words.set(term, words);
      const { variables, body } = parametersOf(root);
      const { fn, args } = callOf(body);
      const kept = variables.slice(0, variables.length - args.length);
      if (fn.kind === 'knot' && args.every((arg, i) => isVariable(arg, variables[kept.length + i]))) {
        findings.bodies.set(term, reader.exprs.lambda(kept, reader.knotBody(fn.term)));
      }
    });
  }
  // Parts before wholes, so that most functions come after those that they call.
  for (const [term, body] of [...findings.bodies].sort(([a], [b]) => a - b)) {
    catalogue.usages.set(term, usagesOf(catalogue, body));
    if (terms.kind(term) === 'stuck') catalogue.folds.learn(term);
  }
  return findings;
}

/** Trees that several places reach. A tree that is not chosen hands its users on to its children. */
function chooseHelpers(
  catalogue: Catalogue,
  definitions: readonly number[],
  isFit: (tree: number) => boolean,
): Set<number> {
  const { terms, folds } = catalogue;
  const helpers = new Set<number>();
  const roots = new Set(
    definitions
      .map((term) => (terms.kind(term) === 'stuck' ? terms.left(term) : term))
      .filter((term) => terms.is(term, IS.tree)),
  );
  const uses = new Uint8Array(terms.size);
  for (const root of roots) uses[root] = 1;
  for (let tree = uses.length - 1; tree > 0; tree--) {
    if (uses[tree] === 0 || terms.sizes[tree]! < SMALLEST_HELPER_NODES || terms.is(tree, IS.listsOnly)) continue;
    if (catalogue.tableParts.has(tree)) continue;
    const isCandidate =
      uses[tree]! > 1 &&
      !roots.has(tree) &&
      !catalogue.isNamed(tree) &&
      terms.rule(tree) !== 'discard' &&
      looksLikeCode(terms, tree);
    if (isCandidate && isFit(tree)) helpers.add(tree);
    const count = roots.has(tree) || helpers.has(tree) || catalogue.isNamed(tree) ? 1 : uses[tree]!;
    const children = (terms.kind(tree) === 'fork' ? folds.of(tree)?.args : undefined) ?? [
      terms.left(tree),
      terms.right(tree),
    ];
    for (const child of children) if (child !== NONE) uses[child] = Math.min(2, uses[child]! + count);
  }
  return helpers;
}

/** Whether a person might have written this function, rather than a compiler have cut it out of a larger one. */
function isNatural(judge: Reader, tree: number): boolean {
  if (judge.catalogue.plumbing.roleOf(tree) !== 'function') return false;
  const { variables, body } = parametersOf(judge.definition(tree));
  if (
    body.words < SMALLEST_HELPER_WORDS ||
    variables.length > 4 ||
    !variables.every((variable) => body.free.has(variable))
  )
    return false;
  if (
    [...within(body)].some((expr) => expr.kind === 'apply' && expr.fn.kind === 'variable' && expr.args[0] === expr.fn)
  )
    return false;
  // A piece takes the functions that were in scope around it first.
  const usages = usagesOf(judge.catalogue, judge.definition(tree));
  if (usages.slice(0, -1).some(({ applied }) => applied > 0)) return false;
  const isParameter = (expr: Expr) => expr.kind === 'variable';
  const isGlue = (expr: Expr) =>
    expr.kind === 'case' && callOf(expr.subject).args.length > 0 && isParameter(callOf(expr.subject).fn);
  return callOf(body).fn.kind !== 'leaf' && body.kind !== 'list' && !isGlue(body);
}

function usagesOf(catalogue: Catalogue, root: Expr): Usage[] {
  const { variables, body } = parametersOf(root);
  const usages = new Map(variables.map((variable) => [variable, { applied: 0, isInspected: false }]));
  const usageOf = (expr: Expr) => (expr.kind === 'variable' ? usages.get(expr.variable) : undefined);
  for (const expr of within(body)) {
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
