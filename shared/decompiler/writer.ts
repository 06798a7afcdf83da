/**
 * Takes each definition through the last three stages, after those that it needs. One that fails its check is lifted
 * again with more of it as data, and then verbatim, which cannot be wrong.
 */
import { IS } from './1-evaluate/terms';
import type { Catalogue } from './2-classify/catalogue';
import { judge } from './2-classify/code-or-data';
import { within, type Expr, type ExprOf } from './3-lift/expr';
import { Lifter, MAX_FUNCTION_STEPS } from './3-lift/lifter';
import { liftVerbatim } from './3-lift/verbatim';
import type { DefinitionNames } from './5-name/definition-names';
import { placeLets } from './5-name/lets';
import { Types, type Type } from './5-name/types';
import { writeName } from './5-name/variable-names';
import { functionNote } from './6-print/function-note';
import { layOut } from './6-print/layout';
import { stringsIn, toSyntax, type Syntax } from './6-print/syntax';
import { Checker, type Outcome } from './7-check/checker';
import { checkDefinition, isData, isPlainData } from './7-check/definition';

/** An export that takes fewer words is written out under each of its names. */
const WORDS_WORTH_AN_ALIAS = 12;
const WORDS_ALWAYS_ALLOWED = 2000;
/** The room that `  -- untried` takes on a definition's first line. */
const MARK_WIDTH = 12;

export interface Written {
  readonly name: string;
  readonly term: number;
  readonly outcome: Exclude<Outcome, 'wrong'>;
  /** Whether it, or anything that it needs, has a lossy case. */
  readonly isLossy: boolean;
  /** The variables that it starts with. */
  readonly parameters: readonly string[];
  /** With its name. */
  readonly text: string;
  /** A sentence for a comment above it. */
  readonly note: string | undefined;
  readonly strings: readonly string[];
  readonly needs: readonly Written[];
}

/** A definition to write. A tree gets a verbatim copy where it is needed exactly and its definition is not exact. */
interface Task {
  readonly term: number;
  readonly isCopy: boolean;
  form: 'usual' | 'data' | 'verbatim';
  /** The trees that it must not mention, since they mention it. */
  unnamed?: Set<number>;
  isStarted?: boolean;
  name?: string;
  body?: Expr;
  done?: Written;
}

interface Entry {
  readonly task: Task;
  /** The export that its name is made from. */
  readonly owner: string;
}

export class Writer {
  readonly written: Written[] = [];
  private readonly catalogue: Catalogue;
  private readonly checker: Checker;
  private readonly tasks = new Map<number, Task>();
  private readonly copies = new Map<number, Task>();
  private readonly byText = new Map<string, Written>();
  private readonly types = new Map<number, Type>();

  constructor(
    private readonly lifter: Lifter,
    private readonly names: DefinitionNames,
    private readonly options: { readonly exact: boolean; readonly width: number; readonly isChecked: boolean },
  ) {
    this.catalogue = lifter.catalogue;
    this.checker = new Checker(lifter.catalogue);
  }

  writeExport(name: string, tree: number): Written {
    const isOwn = !this.catalogue.isNamed(tree) && this.lifter.terms.words[tree]! < WORDS_WORTH_AN_ALIAS;
    const task: Task = isOwn ? { term: tree, form: 'usual', isCopy: false, name } : this.taskFor(tree, false);
    if (!task.done && this.names.exportOf(tree) === name) task.name = name;
    this.run({ task, owner: name });
    const target = task.done!;
    this.names.startExporting();
    if (target.name === name) return target;
    this.written.push({
      ...target,
      name,
      text: `${writeName(name)} = ${writeName(target.name)}`,
      note: undefined,
      strings: [],
      needs: [target],
    });
    return this.written.at(-1)!;
  }

  private taskFor(term: number, isCopy: boolean): Task {
    const tasks = isCopy ? this.copies : this.tasks;
    if (!tasks.has(term)) tasks.set(term, { term, form: isCopy ? 'verbatim' : 'usual', isCopy });
    return tasks.get(term)!;
  }

  /** Where a tree is needed exactly, an export is tried first, as its definition may turn out exact. */
  private resolve({ term, exact }: ExprOf<'global'>, user: Task): Task {
    if (!exact) return term === user.term ? user : this.taskFor(term, false);
    const first = this.nameOf(term) === undefined ? this.tasks.get(term) : this.taskFor(term, false);
    const mayBeExact =
      first && (first.done ? first.done.outcome === 'exact' && first.done.term === term : !first.isStarted);
    return mayBeExact ? first : this.taskFor(term, true);
  }

  private run(root: Entry): void {
    const stack = [root];
    for (let entry; (entry = stack.at(-1));) {
      const { task, owner } = entry;
      if (task.done) {
        stack.pop();
        continue;
      }
      task.isStarted = true;
      const body = (task.body ??= this.bodyOf(task));
      const parts = body ? [...within(body)] : [];
      const needed = new Set(parts.flatMap((expr) => (expr.kind === 'global' ? this.resolve(expr, task) : [])));
      const missing = [...needed].filter((other) => other !== task && !other.done);
      const above = missing.find(({ isStarted }) => isStarted);
      if (!body) this.fallBack(stack, 'verbatim');
      else if (above) this.breakCircle(stack, above);
      else if (missing.length === 0 && !this.finish(entry, parts, needed)) this.fallBack(stack, 'data');
      else {
        for (const next of missing.reverse()) {
          stack.push({ task: next, owner: (next.isCopy ? undefined : this.nameOf(next.term)) ?? owner });
        }
      }
    }
  }

  private nameOf(term: number): string | undefined {
    return this.names.exportOf(term) ?? this.names.knownAs(term)?.name;
  }

  /**
   * A source has no circles. They arise where a part of a function, once reduced, happens to be a tree that is built
   * from that function, as `\xs. go xs false` is in `go`. So the smaller of two does without the name of the larger.
   */
  private breakCircle(stack: Entry[], first: Task): void {
    const { terms } = this.catalogue;
    const circle = stack.slice(stack.findLastIndex(({ task }) => task === first)).map(({ task }) => task);
    const started = [...new Set(circle)].filter(({ isStarted, done }) => isStarted && !done);
    const ageOf = ({ term }: Task) => (terms.kind(term) === 'stuck' ? terms.left(term) : term);
    const after = (i: number) => started[(i + 1) % started.length]!;
    const at = started.findLastIndex(
      (task, i) =>
        terms.is(after(i).term, IS.tree) && ageOf(after(i)) > ageOf(task) && !task.unnamed?.has(after(i).term),
    );
    const task = started[at];
    if (!task || task.form === 'verbatim') {
      this.fallBack(stack, 'verbatim');
      return;
    }
    (task.unnamed ??= new Set()).add(after(at).term);
    task.body = undefined;
    while (stack.at(-1)!.task !== task) stack.pop()!.task.isStarted = false;
  }

  /** A knot has no tree to show verbatim, so then it is the definition that led to the knot that does. */
  private fallBack(stack: Entry[], next: 'data' | 'verbatim'): void {
    for (;;) {
      const { task } = stack.at(-1)!;
      const form = task.form === 'usual' ? next : 'verbatim';
      const canChange = task.isStarted && !task.done && task.form !== 'verbatim';
      if (canChange && (form === 'data' || this.catalogue.terms.is(task.term, IS.tree))) {
        task.form = form;
        task.body = undefined;
        return;
      }
      task.isStarted = false;
      stack.pop();
      next = 'verbatim';
    }
  }

  private bodyOf({ term: self, form, unnamed }: Task): Expr | undefined {
    const { catalogue } = this;
    const { terms, budget } = catalogue;
    if (form === 'verbatim') return liftVerbatim(catalogue, self);
    const lifter =
      form === 'data' || unnamed ? new Lifter(catalogue, { unnamed, prefersData: form === 'data' }) : this.lifter;
    const ownKnot = terms.kind(self) === 'stuck' ? self : catalogue.knotsByExport.get(self);
    const body = budget.attempt(2 * MAX_FUNCTION_STEPS, () =>
      placeLets(lifter.definition(self), {
        budget,
        self,
        isData: terms.is(self, IS.tree) && judge(terms, self) === 'data' && !catalogue.lookupOf(self),
        knotBody: (knot) => lifter.knotBody(knot),
        localBody: ({ kind, term, free }) => {
          if (kind === 'global' || term === self) return undefined;
          // A knot that is tied inside this one may mention it.
          const isLocal = free.size > 0 || (ownKnot !== undefined && terms.left(term) > terms.left(ownKnot));
          return isLocal ? lifter.knotBody(term) : undefined;
        },
      }),
    );
    // Compiled code shrinks when it is read. What grows past its tree has been run rather than read.
    const mostWords = terms.kind(self) === 'variable' ? Infinity : Math.max(WORDS_ALWAYS_ALLOWED, terms.sizes[self]!);
    return body && body.words <= mostWords ? body : undefined;
  }

  /** `parts` are those of the body, which is the first of them. False when the check fails. */
  private finish({ task, owner }: Entry, parts: readonly Expr[], needed: ReadonlySet<Task>): boolean {
    const { names, catalogue, options } = this;
    const { term } = task;
    const body = parts[0]!;
    const needs = [...needed].flatMap(({ done }) => done ?? []);
    const isTable = catalogue.lookupOf(term) !== undefined || catalogue.tableDefinitions.has(term);
    const mentions = needs.map((other) => other.name);
    const name = (task.name ??= names.nameFor(task.isCopy ? undefined : term, { body, owner, isTable, mentions }));
    const types = new Types(body, term, this.types);
    const syntax = toSyntax(body, types, {
      nameOf: (global) => writeName(this.resolve(global, task).name!),
      has: (word) => names.has(word),
    });
    const parameters = syntax.kind === 'lambda' ? syntax.parameters : [];
    const start = `${writeName(name)} = `;
    let text = layOut(spelledFor(name, syntax), start, options.width);
    // Different trees can come to one text, such as a loop and the same loop with its first round unrolled.
    const twin =
      body.kind === 'global'
        ? needs[0]
        : this.byText.get(
            text
              .slice(start.length - 1)
              .replace(/\s+/g, ' ')
              .trim(),
          );
    if (twin && task.form === 'usual' && !options.exact && this.nameOf(term) === undefined) {
      task.name = twin.name;
      task.done = twin;
      this.types.set(term, types.whole);
      return true;
    }
    const isLossy = needs.some((other) => other.isLossy) || parts.some((expr) => expr.kind === 'case' && expr.isLossy);
    const isExact =
      task.form === 'verbatim' ||
      (isPlainData(this.lifter, term, parts) && needs.every((other) => other.outcome === 'exact'));
    if (isExact) this.checker.defineAs(name, term);
    const candidate = {
      name,
      term,
      text: text.slice(start.length - 1),
      parts,
      type: types.whole,
      arity: parameters.length,
      isLossy,
    };
    const outcome = isExact
      ? 'exact'
      : options.isChecked
        ? checkDefinition(this.checker, this.lifter, candidate)
        : 'alike';
    if (outcome === 'wrong' || (options.exact && outcome !== 'exact')) return false;
    if (
      outcome !== 'alike' &&
      text.split('\n', 1)[0]!.length > options.width - MARK_WIDTH + (outcome === 'exact' ? 2 : 0)
    )
      text = layOut(spelledFor(name, syntax), start, options.width - MARK_WIDTH);
    if (!task.isCopy) this.types.set(term, types.whole);
    const isExport = names.exportOf(term) === name && parts.every(isData);
    task.done = {
      name,
      term,
      outcome,
      isLossy,
      parameters,
      text,
      note: task.isCopy ? undefined : isExport ? functionNote(this.lifter, term) : names.knownAs(term)?.note,
      strings: stringsIn(syntax),
      needs,
    };
    this.written.push(task.done);
    if (body.kind === 'lambda')
      this.byText.set(
        text
          .slice(start.length - 1)
          .replace(/\s+/g, ' ')
          .trim(),
        task.done,
      );
    return true;
  }
}

/** On its own, `△ △` could be true, a number, or the function that keeps its first argument. Only a name can tell. */
function spelledFor(name: string, syntax: Syntax): Syntax {
  if (syntax.kind !== 'word' || (syntax.text !== 'true' && syntax.text !== '△')) return syntax;
  const truth = /(?:^|\.)(true|false)$/i.exec(name)?.[1]?.toLowerCase();
  if (syntax.text === 'true') return truth === 'true' ? syntax : { kind: 'word', text: '△ △' };
  return truth === 'false' ? { kind: 'word', text: truth } : syntax;
}
