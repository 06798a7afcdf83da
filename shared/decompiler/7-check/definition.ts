/** Decides how much checking a definition needs, and what to try it on. */
import { IS } from '../1-evaluate/terms';
import { judge } from '../2-classify/code-or-data';
import { callOf, type Expr } from '../3-lift/expr';
import type { Lifter } from '../3-lift/lifter';
import { argumentsOf, sortOf, type Type } from '../5-name/types';
import type { Checker, Outcome } from './checker';
import { ambiguousStages } from './stages';

interface Candidate {
  readonly name: string;
  readonly term: number;
  /** What follows its `=`. */
  readonly text: string;
  /** Those of its body, which is the first of them. */
  readonly parts: readonly Expr[];
  readonly type: Type;
  readonly arity: number;
  readonly isLossy: boolean;
}

/** Whether it is nothing but data, and so packs to its tree if all that it mentions does. */
export function isPlainData({ terms }: Lifter, term: number, parts: readonly Expr[]): boolean {
  return terms.is(term, IS.tree) && judge(terms, term) === 'data' && parts.every(isData);
}

export function checkDefinition(checker: Checker, lifter: Lifter, candidate: Candidate): Outcome {
  const { terms, budget, tableParts } = lifter.catalogue;
  const { name, term, text, parts, type, arity, isLossy } = candidate;
  const body = parts[0]!;
  const trial = {
    sorts: argumentsOf(type).map(sortOf),
    arity,
    stages: terms.is(term, IS.tree) ? ambiguousStages(lifter, term) : [],
    isLossy,
    isCombinator: parts.every(isHandedOn),
    isData: body.kind === 'list' || ['leaf', 'literal'].includes(callOf(body).fn.kind),
  };
  const isMadeUp = terms.kind(term) === 'variable';
  const origin = !isMadeUp ? term : tableParts.has(terms.right(term)) ? terms.right(term) : undefined;
  return budget.attempt(Infinity, () => checker.define(name, text, origin, trial)) ?? 'wrong';
}

function isHandedOn({ kind }: Expr): boolean {
  return kind === 'lambda' || kind === 'variable' || kind === 'apply' || kind === 'global';
}

export function isData(expr: Expr): boolean {
  if (expr.kind === 'literal' && expr.type === 'append') return false;
  if (expr.kind === 'apply') return (expr.fn.kind === 'leaf' || expr.fn.kind === 'literal') && expr.args.length <= 2;
  return expr.kind === 'leaf' || expr.kind === 'literal' || expr.kind === 'list' || expr.kind === 'global';
}
