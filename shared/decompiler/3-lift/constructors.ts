/** Makes up a definition for each constructor of a variant: `_variant_2_of_4 = \x y _ f _ _. f x y`. */
import { buildNatural } from '../../languages/tree/syntax/literals';
import { SLOT, TRUE } from '../1-evaluate/terms';
import type { Catalogue } from '../2-classify/catalogue';
import type { Variant } from '../2-classify/variants';
import type { Expr } from './expr';

export function constructorOf(catalogue: Catalogue, { index, count, fields }: Variant): Expr {
  const { terms, exprs, constructors } = catalogue;
  const owner = [index, count, fields.length].reduce(
    (list, number) => terms.node(buildNatural(terms, number), list),
    TRUE,
  );
  const term = terms.variable(terms.variable(owner, SLOT.whole), SLOT.definition);
  if (!constructors.has(term)) {
    const variables = [terms.variable(term, SLOT.parameter)];
    while (variables.length < fields.length + count) variables.push(terms.variable(variables.at(-1)!, SLOT.parameter));
    const mentions = variables.map((variable) => exprs.variable(variable));
    const body = exprs.apply(mentions[fields.length + index]!, mentions.slice(0, fields.length));
    constructors.set(term, { name: `variant_${index + 1}_of_${count}`, body: exprs.lambda(variables, body) });
  }
  return exprs.global(term);
}
