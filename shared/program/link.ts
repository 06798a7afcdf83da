import type { Tree } from '../calculus/dag';
import { alias, treeTerm, type Term } from '../calculus/term';
import type { Definition, Reference } from '../languages/module';
import { catchFault, type SourceError } from '../languages/tree/syntax/source-error';
import type { Entry, ProgramFile } from './file';
import type { Lenders } from './lenders';
import { haveEqualValues } from './same-value';

/** A use of a name, in its file. */
export interface Use {
  readonly file: ProgramFile;
  readonly reference: Reference;
}

/** The root of why a definition cannot run. It may lie in another file. */
export type Fault =
  | { readonly kind: 'error'; readonly file: ProgramFile; readonly error: SourceError }
  | (Use & { readonly kind: 'unknown' })
  | (Use & { readonly kind: 'ambiguous'; readonly rivals: readonly Entry[] })
  /** `links` are the uses that lead from file to file and back, from this one on. */
  | (Use & { readonly kind: 'cycle'; readonly links: readonly (Use & { readonly lender: ProgramFile })[] });

/** A definition whose references are being followed. */
interface Visit extends Entry {
  next: number;
}

const VISITING = -1;

/**
 * Links a definition at a time, when it is asked for, so a fault stops only what needs it, and files may use each
 * other. Nothing is evaluated, except to tell whether two lenders of one name agree.
 */
export class Linker {
  /** For a sound definition, a number that is greater than those of all that it uses. */
  private readonly verdicts = new Map<Definition, Fault | number>();
  private readonly agreements = new Map<Definition, Map<Definition, boolean>>();
  private readonly values = new Map<Definition, Entry & { term: Term }>();
  private readonly terms = new Map<Definition, Entry & { term: Term }>();
  private soundCount = 0;

  constructor(readonly lenders: Lenders) {}

  targetsOf({ file, reference: { name, target } }: Use): readonly Entry[] {
    return target ? [{ file, definition: target }] : this.lenders.of(name, file);
  }

  faultOf(entry: Entry): Fault | undefined {
    if (!this.verdicts.has(entry.definition)) this.check(entry);
    const verdict = this.verdicts.get(entry.definition);
    return typeof verdict === 'object' ? verdict : undefined;
  }

  faultOfUse(use: Use): Fault | undefined {
    const targets = this.targetsOf(use);
    if (!targets[0]) return { kind: 'unknown', ...use };
    if (targets.length === 1) return this.faultOf(targets[0]);
    const agree = targets.every((rival) => !this.faultOf(rival) && this.agree(targets[0]!, rival));
    return agree ? undefined : { kind: 'ambiguous', ...use, rivals: targets };
  }

  /** These definitions and all that they use. Undefined if that is more than `limit`. */
  reach(entries: readonly Entry[], limit = Infinity): Map<Definition, Entry> | undefined {
    const reached = new Map(entries.map((entry) => [entry.definition, entry]));
    for (const { file, definition } of reached.values()) {
      for (const reference of definition.references)
        for (const target of this.targetsOf({ file, reference })) reached.set(target.definition, target);
      if (reached.size > limit) return undefined;
    }
    return reached;
  }

  /** Sound definitions, each after those that it uses. */
  inOrder<T extends Entry>(entries: readonly T[]): T[] {
    const rankOf = ({ definition }: Entry) => this.verdicts.get(definition) as number;
    return entries.filter((entry) => !this.faultOf(entry)).sort((a, b) => rankOf(a) - rankOf(b));
  }

  /** Whoever uses a definition gets this same object, so it is evaluated once in a run. */
  termOf(entry: Entry): { term: Term } | { fault: Fault } {
    const fault = this.faultOf(entry);
    if (fault) return { fault };
    const known = (definition: Definition) => (this.values.get(definition) ?? this.terms.get(definition))?.term;
    const path: Visit[] = known(entry.definition) ? [] : [{ ...entry, next: 0 }];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const { file, definition } = top;
      const targetOf = (reference: Reference) => this.targetsOf({ file, reference })[0]!;
      const reference = definition.references[top.next++];
      if (reference) {
        const target = targetOf(reference);
        if (!known(target.definition)) path.push({ ...target, next: 0 });
        continue;
      }
      const term = catchFault(() => definition.termWith((used) => known(targetOf(used).definition)!));
      if ('error' in term) return { fault: { kind: 'error', file, error: term.error } };
      // `parse = \s. _expr s` compiles to the term of _expr, and a watched run must tell the two apart.
      this.terms.set(definition, { file, definition, term: definition.name === undefined ? term : alias(term) });
      path.pop();
    }
    return { term: known(entry.definition)! };
  }

  /** Every definition that the terms so far are made of. */
  linked(): (Entry & { readonly term: Term })[] {
    return [...this.values.values(), ...this.terms.values()];
  }

  /** From now on the definition stands for its value. Call `forgetTerms` once some are settled. */
  settle({ file, definition }: Entry, value: Tree): void {
    this.values.set(definition, { file, definition, term: treeTerm(value) });
  }

  /** Those made so far would go on evaluating what has been settled since. */
  forgetTerms(): void {
    this.terms.clear();
  }

  private check(entry: Entry): void {
    const path: Visit[] = [];
    const enter = ({ file, definition }: Entry) => {
      this.verdicts.set(definition, definition.error ? { kind: 'error', file, error: definition.error } : VISITING);
      if (!definition.error) path.push({ file, definition, next: 0 });
    };
    enter(entry);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const reference = top.definition.references[top.next];
      if (!reference) {
        this.verdicts.set(path.pop()!.definition, this.soundCount++);
        continue;
      }
      const use = { file: top.file, reference };
      const open = this.targetsOf(use).find(
        ({ definition }) => (this.verdicts.get(definition) ?? VISITING) === VISITING,
      );
      if (open && !this.verdicts.has(open.definition)) enter(open);
      else {
        const fault = open ? cycleFrom(open, path) : this.faultOfUse(use);
        if (fault) this.verdicts.set(path.pop()!.definition, fault);
        else top.next++;
      }
    }
  }

  private agree(first: Entry, second: Entry): boolean {
    if (first.definition === second.definition) return true;
    const known = this.agreements.get(first.definition) ?? new Map<Definition, boolean>();
    this.agreements.set(first.definition, known);
    if (!known.has(second.definition)) {
      const [a, b] = [this.termOf(first), this.termOf(second)];
      known.set(second.definition, 'term' in a && 'term' in b && haveEqualValues(a.term, b.term));
    }
    return known.get(second.definition)!;
  }
}

function cycleFrom(start: Entry, path: readonly Visit[]): Fault {
  const cycle = path.slice(path.findLastIndex(({ definition }) => definition === start.definition));
  const links = cycle
    .map(({ file, definition, next }, i) => ({
      file,
      reference: definition.references[next]!,
      lender: (cycle[i + 1] ?? start).file,
    }))
    .filter(({ reference }) => !reference.target);
  return { kind: 'cycle', ...links[0]!, links };
}
