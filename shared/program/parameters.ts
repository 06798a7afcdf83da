import type { Library } from '../calculus/library';
import { DEFAULT_LIMITS } from '../calculus/limits';
import { normalize } from '../calculus/normalize';
import { treeTerm, type Term } from '../calculus/term';
import { awaitedParameters } from '../inspection/gist';
import type { Program } from './program';

const STEPS_FOR_A_DEFINITION = 100_000;

/** As the decompiler names them. `library` is the bundle that the function is from, if any. */
export function decompiledParameters(fn: Term, library: Library | undefined): readonly string[] | undefined {
  if (library) return awaitedParameters(library, fn);
  const outcome = normalize(fn, { ...DEFAULT_LIMITS, maxSteps: STEPS_FOR_A_DEFINITION });
  if (outcome.kind !== 'value') return undefined;
  return awaitedParameters({ dag: outcome.tree.dag, exports: [], nodesWithPrefix: () => [] }, treeTerm(outcome.tree));
}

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
