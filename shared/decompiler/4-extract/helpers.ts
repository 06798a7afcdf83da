/** Chooses the helpers: functions that are shared, or that are large parts of a long definition. */
import type { Catalogue } from '../2-classify/catalogue';
import { callOf, parametersOf, within, type Expr } from '../3-lift/expr';
import { usagesOf, type CallGraph } from './call-graph';
import type { Lifter } from '../3-lift/lifter';
import { judge } from '../2-classify/code-or-data';
import { IS } from '../1-evaluate/terms';

const SMALLEST_HELPER_NODES = 24;
const SMALLEST_HELPER_WORDS = 5;
/** A helper that is used fewer times than this needs more words. */
const OFTEN = 4;
const SMALLEST_RARE_HELPER_WORDS = 8;
const MOST_PARAMETERS = 4;
const TRIAL_STEPS = 15_000;
/** A definition with more words is split, although its parts are used only once. */
const LONGEST_DEFINITION = 150;
/** Of a part that is split off: its fewest distinct nodes, and its largest share of the whole. */
const SMALLEST_PART = 60;
const LARGEST_SHARE = 0.8;

/** The functions that several places reach. A tree that is not chosen hands its users on to its children. */
export function sharedFunctions(lifter: Lifter, { words }: CallGraph): Set<number> {
  const { terms, catalogue } = lifter;
  const helpers = new Set<number>();
  const roots = new Set([...words.keys()].flatMap((term) => treeOf(catalogue, term) ?? []));
  const uses = new Uint8Array(terms.size);
  for (const root of roots) uses[root] = 1;
  for (let tree = uses.length - 1; tree > 0; tree--) {
    if (uses[tree] === 0 || !mayHoldHelpers(catalogue, tree)) continue;
    const isOwn = roots.has(tree) || catalogue.isNamed(tree);
    const lifted = uses[tree]! > 1 && !isOwn ? liftedHelper(lifter, tree) : undefined;
    if (typeof lifted === 'object' && isNatural(catalogue, lifted)) helpers.add(tree);
    const count = isOwn || helpers.has(tree) ? 1 : uses[tree]!;
    for (const child of childrenOf(catalogue, tree)) uses[child] = Math.min(2, uses[child]! + count);
  }
  return helpers;
}

/** Whether the definitions that use a helper have become shorter by more than its own length. */
export function paysOff(helper: number, { mentions, bodies, words }: CallGraph, unaided: CallGraph): boolean {
  const users = mentions.get(helper) ?? [];
  const body = bodies.get(helper);
  if (users.length < 2 || !body || (users.length < OFTEN && parametersOf(body).body.words < SMALLEST_RARE_HELPER_WORDS))
    return false;
  const compared = [...new Set(users)].filter((user) => Number.isFinite(unaided.words.get(user)));
  const saved = compared.reduce((sum, user) => sum + unaided.words.get(user)! - words.get(user)!, 0);
  return compared.length < new Set(users).size ? saved >= 0 : saved > words.get(helper)!;
}

/** The functions to take out of definitions that are too long to follow. */
export function largeParts(lifter: Lifter, { words }: CallGraph): number[] {
  const { catalogue } = lifter;
  const parts = new Set<number>();
  const wholes = new Set(
    [...words].flatMap(([term, count]) => (count > LONGEST_DEFINITION ? (treeOf(catalogue, term) ?? []) : [])),
  );
  for (const whole of wholes) {
    const weights = catalogue.budget.attempt(Infinity, () => weightsIn(catalogue, whole));
    if (!weights) break;
    const pending = new Set([whole]);
    for (const tree of pending) {
      const weight = weights.get(tree) ?? 0;
      if (weight < SMALLEST_PART) continue;
      const lifted = weight <= LARGEST_SHARE * weights.get(whole)! ? liftedHelper(lifter, tree) : undefined;
      if (
        !lifted ||
        (lifted !== 'too large' && !(isNatural(catalogue, lifted) && lifted.words > LONGEST_DEFINITION / 6))
      ) {
        for (const child of childrenOf(catalogue, tree)) pending.add(child);
        continue;
      }
      parts.add(tree);
      if (lifted === 'too large' || within(lifted).size > LONGEST_DEFINITION / 2) wholes.add(tree);
    }
  }
  return [...parts];
}

/** For each tree in `whole` that has no name, about how many distinct nodes it has outside those that do. */
function weightsIn(catalogue: Catalogue, whole: number): Map<number, number> {
  const weights = new Map<number, number>();
  const pending: [tree: number, before?: number][] = [[whole]];
  let count = 0;
  for (let next; (next = pending.pop());) {
    const [tree, before] = next;
    if (before !== undefined) weights.set(tree, count - before);
    else if (!weights.has(tree) && mayHoldHelpers(catalogue, tree) && (tree === whole || !catalogue.isNamed(tree))) {
      catalogue.budget.spend();
      pending.push([tree, count++], ...childrenOf(catalogue, tree).map((child): [number] => [child]));
    }
  }
  return weights;
}

function treeOf({ terms }: Catalogue, definition: number): number | undefined {
  const tree = terms.kind(definition) === 'stuck' ? terms.left(definition) : definition;
  return terms.is(tree, IS.tree) ? tree : undefined;
}

function mayHoldHelpers({ terms, tableParts }: Catalogue, tree: number): boolean {
  return terms.sizes[tree]! >= SMALLEST_HELPER_NODES && !terms.is(tree, IS.listsOnly) && !tableParts.has(tree);
}

/** Of a tree that reads as a call, only the arguments are seen. */
function childrenOf(catalogue: Catalogue, tree: number): readonly number[] {
  const { terms, partials } = catalogue;
  const lookup = catalogue.lookupOf(tree);
  if (lookup) return [...new Set([...lookup.entries.values(), lookup.otherwise])];
  const args = terms.kind(tree) === 'fork' ? partials.of(tree)?.args : undefined;
  return args ?? terms.childrenOf(tree);
}

/** Undefined for a tree that could be no helper. */
function liftedHelper(lifter: Lifter, tree: number): Expr | 'too large' | undefined {
  const { terms, combinators, budget, selfApplied } = lifter.catalogue;
  const rule = terms.rule(tree);
  if (!rule || rule === 'discard' || budget.isSpent || selfApplied.has(tree) || lifter.catalogue.lookupOf(tree))
    return undefined;
  if (judge(terms, tree) !== 'code' || combinators.roleOf(tree) !== 'function') return undefined;
  return budget.attempt(TRIAL_STEPS, () => lifter.definition(tree)) ?? 'too large';
}

/** Whether a person might have written this function, rather than a compiler have cut it out of a larger one. */
function isNatural(catalogue: Catalogue, lifted: Expr): boolean {
  const { variables, body } = parametersOf(lifted);
  if (body.words < SMALLEST_HELPER_WORDS || callOf(body).fn.kind === 'leaf' || body.kind === 'list') return false;
  if (variables.length > MOST_PARAMETERS || !variables.every((variable) => body.free.has(variable))) return false;
  const callsVariable = (expr: Expr) => expr.kind === 'apply' && expr.fn.kind === 'variable';
  if (body.kind === 'case' && callsVariable(body.subject)) return false;
  if ([...within(body)].some((expr) => callsVariable(expr) && callOf(expr).args[0] === callOf(expr).fn)) return false;
  // A piece takes the functions that were in scope around it first.
  return !usagesOf(catalogue, lifted)
    .slice(0, -1)
    .some(({ applied }) => applied > 0);
}
