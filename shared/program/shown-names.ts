// The names by which the steps of a run show its trees.
import type { Library } from '../calculus/library';
import { DEFAULT_LIMITS } from '../calculus/limits';
import { normalize } from '../calculus/normalize';
import { namesTypedIn, preferring } from '../calculus/preferred-name';
import type { Program } from './program';
import { isStandardName } from './standard-file';

/**
 * The exports of `library`, of which those in `typed` are preferred, and the standard functions that the program uses.
 * Compile the expression first, so that those which it mentions count too.
 */
export function asNamedIn(library: Library, program: Program, ...typed: string[]): Library {
  const own = new Set(program.names());
  const isBorrowed = (name: string) => isStandardName(name) && !own.has(name);
  // An export that stands for its value holds their trees, but has not had them linked.
  const references = program
    .inputs()
    .flatMap(({ module }) => module?.definitions.flatMap((one) => one.references) ?? []);
  for (const { name, target } of references) if (!target && isBorrowed(name)) program.find(name);
  const borrowed = program.definitions().flatMap(({ name, term }) => {
    const outcome = isBorrowed(name) ? normalize(term, DEFAULT_LIMITS) : undefined;
    return outcome?.kind === 'value' ? { name, term, value: outcome.tree } : [];
  });
  return { ...preferring(library, namesTypedIn(...typed)), borrowed };
}
