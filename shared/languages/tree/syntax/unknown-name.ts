import { standardNames } from '../standard';
import type { Token } from './lexer';
import { mentionName, nearestName, suggestion } from './names';

/** The search for the nearest export runs at each keystroke in the expression line. */
const EXPORTS_SEARCHED = 2000;

/** Explains a name that `expression` uses and nothing defines. A bare word that is not applied may be meant as text. */
export function whyUnknown(
  expression: string,
  token: Token,
  variables: readonly string[],
  exports: readonly string[],
): string {
  const { kind, value, start, end } = token;
  const unknown = `Unknown name ${mentionName(value)}.`;
  const near = suggestion(value, [...variables, ...exports, 'true', 'false', ...standardNames()]);
  const startsApplication = /^[([,.:]?$/.test(expression.slice(0, start).trimEnd().slice(-1));
  const isApplied = startsApplication && /^[^)\],]/.test(expression.slice(end).trimStart());
  if (kind !== 'name' || isApplied) return unknown + near;
  const nearest = near ? undefined : nearestName(value, exports.slice(0, EXPORTS_SEARCHED));
  const offer = nearest === undefined ? near : ` The nearest export is ${mentionName(nearest)}.`;
  return `${unknown}${offer} If it is text, put it in double quotes.`;
}
