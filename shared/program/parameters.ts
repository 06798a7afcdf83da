import type { Library } from '../calculus/library';
import type { Term } from '../calculus/term';
import { awaitedParameters } from '../inspection/gist';
import type { Program } from './program';

/** The parameters that the function at the head of a term has no arguments for. Undefined when there is no telling. */
export function missingParameters(program: Program, library: Library, term: Term): readonly string[] | undefined {
  const definitions = new Map(program.definitions().map((definition) => [definition.term, definition]));
  let head = term;
  let given = 0;
  for (; head.kind === 'apply' && !definitions.has(head); head = head.fn) given++;
  const declared = head.kind === 'leaf' ? undefined : definitions.get(head)?.parameters;
  if (declared?.length) return declared.slice(given);
  return head.kind === 'tree' ? awaitedParameters(library, term) : undefined;
}
