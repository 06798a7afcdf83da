import { apply, type Term } from '../calculus/term';
import type { Reference } from './module';

/** Stand-ins for the names in a term, so that a text is compiled once, whatever its names come to mean. */
export class Holes {
  private readonly byName = new Map<string, Term>();

  named(name: string): Term {
    if (!this.byName.has(name)) this.byName.set(name, { kind: 'leaf' });
    return this.byName.get(name)!;
  }

  /** Subterms without a hole are shared with `term`. */
  fill(term: Term, references: readonly Reference[], meaningOf: (reference: Reference) => Term): Term {
    if (references.length === 0) return term;
    const filled = new Map(references.map((reference) => [this.named(reference.name), meaningOf(reference)]));
    const isPending = (part: Term) => part.kind === 'apply' && !filled.has(part);
    const path = isPending(term) ? [term] : [];
    for (let part = path.at(-1); part?.kind === 'apply'; part = path.at(-1)) {
      if (isPending(part.fn)) path.push(part.fn);
      else if (isPending(part.arg)) path.push(part.arg);
      else {
        const fn = filled.get(part.fn) ?? part.fn;
        const arg = filled.get(part.arg) ?? part.arg;
        filled.set(path.pop()!, fn === part.fn && arg === part.arg ? part : apply(fn, arg));
      }
    }
    return filled.get(term) ?? term;
  }
}
