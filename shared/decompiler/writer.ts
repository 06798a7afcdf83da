import type { Catalogue } from './2-classify/catalogue';
import { Checker } from './7-check/checker';
import type { DefinitionNames } from './5-name/definition-names';
import { parametersOf, within, type Expr, type ExprOf } from './3-lift/expr';
import { argumentsOf, Types, sortOf, type Type } from './5-name/types';
import { layOut } from './6-print/layout';
import { writeName } from './5-name/variable-names';
import { liftVerbatim } from './3-lift/verbatim';
import { MAX_FUNCTION_STEPS, type Lifter } from './3-lift/lifter';
import { placeLets } from './5-name/lets';
import { holdsCode, looksLikeCode } from './2-classify/code-or-data';
import { toSyntax, type Syntax } from './6-print/syntax';
import { IS } from './1-evaluate/terms';

/** An export that takes fewer words is written out under each of its names. */
const WORDS_WORTH_AN_ALIAS = 12;
const WORDS_ALWAYS_ALLOWED = 2000;

export interface Written {
  readonly name: string;
  readonly term: number;
  readonly isExact: boolean;
  /** Whether it, or anything that it needs, has a lossy case. */
  readonly isLossy: boolean;
  /** The variables that it starts with. */
  readonly parameterCount: number;
  /** With its name. */
  readonly text: string;
  readonly needs: readonly Written[];
}

/** A definition to write. A tree gets a plain copy where it is needed exactly and its reading is not exact. */
interface Task {
  readonly term: number;
  readonly isCopy: boolean;
  isVerbatim: boolean;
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

/** Writes definitions, each after those that it needs, and packs each to see that it holds. */
export class Writer {
  readonly written: Written[] = [];
  private readonly catalogue: Catalogue;
  private readonly checker: Checker;
  private readonly tasks = new Map<number, Task>();
  private readonly copies = new Map<number, Task>();
  private readonly types = new Map<number, Type>();

  constructor(
    private readonly lifter: Lifter,
    private readonly names: DefinitionNames,
    private readonly options: { readonly exact: boolean; readonly width: number },
  ) {
    this.catalogue = lifter.catalogue;
    this.checker = new Checker(lifter.catalogue);
  }

  writeExport(name: string, tree: number): Written {
    const isOwn = !this.catalogue.isNamed(tree) && this.lifter.terms.words[tree]! < WORDS_WORTH_AN_ALIAS;
    const task = isOwn ? { term: tree, isVerbatim: false, isCopy: false, name } : this.taskFor(tree, false);
    if (!task.done && this.names.exportOf(tree) === name) task.name = name;
    this.run({ task, owner: name });
    const target = task.done!;
    this.names.startExporting();
    if (target.name === name) return target;
    this.written.push({ ...target, name, text: `${writeName(name)} = ${writeName(target.name)}`, needs: [target] });
    return this.written.at(-1)!;
  }

  private taskFor(term: number, isCopy: boolean): Task {
    const tasks = isCopy ? this.copies : this.tasks;
    if (!tasks.has(term)) tasks.set(term, { term, isVerbatim: isCopy, isCopy });
    return tasks.get(term)!;
  }

  /** Where a tree is needed exactly, an export is tried first, as its reading may turn out exact. */
  private resolve({ term, exact }: ExprOf<'global'>, user: Task): Task {
    if (!exact) return term === user.term ? user : this.taskFor(term, false);
    const first = this.names.exportOf(term) === undefined ? this.tasks.get(term) : this.taskFor(term, false);
    const mayBeExact = first && (first.done ? first.done.isExact : !first.isStarted);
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
      if (!body || missing.some(({ isStarted }) => isStarted)) this.fallBack(stack);
      else if (missing.length === 0 && !this.finish(entry, parts, needed)) this.fallBack(stack);
      else {
        for (const next of missing.reverse()) {
          stack.push({ task: next, owner: (next.isCopy ? undefined : this.names.exportOf(next.term)) ?? owner });
        }
      }
    }
  }

  /** Settles for a plain tree. A knot has none, so then it is the definition that led to the knot that does. */
  private fallBack(stack: Entry[]): void {
    for (;;) {
      const { task } = stack.at(-1)!;
      if (task.isStarted && !task.done && !task.isVerbatim && this.lifter.terms.is(task.term, IS.tree)) {
        task.isVerbatim = true;
        task.body = undefined;
        return;
      }
      task.isStarted = false;
      stack.pop();
    }
  }

  private bodyOf({ term: self, isVerbatim }: Task): Expr | undefined {
    const { lifter, catalogue } = this;
    const { terms, budget } = catalogue;
    if (isVerbatim) return liftVerbatim(catalogue, lifter.exprs, self);
    const ownKnot = terms.kind(self) === 'stuck' ? self : catalogue.knotsByExport.get(self);
    const body = budget.attempt(2 * MAX_FUNCTION_STEPS, () =>
      placeLets(lifter.definition(self), {
        budget,
        self,
        isData: terms.is(self, IS.tree) && !looksLikeCode(terms, self) && !holdsCode(terms, self),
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

  /** `parts` are those of the body, which is the first of them. */
  private finish({ task, owner }: Entry, parts: readonly Expr[], needed: ReadonlySet<Task>): boolean {
    const { names, checker, options } = this;
    const { terms, budget } = this.catalogue;
    const { term } = task;
    const body = parts[0]!;
    const name = (task.name ??= names.nameFor(task.isCopy ? undefined : term, owner));
    const types = new Types(body, term, this.types);
    const syntax = toSyntax(body, types, {
      nameOf: (global) => writeName(this.resolve(global, task).name!),
      has: (word) => names.has(word),
    });
    const start = `${writeName(name)} = `;
    const text = layOut(spelledFor(name, syntax), start, options.width);
    const needs = [...needed].flatMap(({ done }) => done ?? []);
    const isLossy = needs.some((other) => other.isLossy) || parts.some((expr) => expr.kind === 'case' && expr.isLossy);
    const isTree = terms.is(term, IS.tree);
    const isPlainData = isTree && !holdsCode(terms, term);
    let isExact = task.isVerbatim || (isPlainData && parts.every(isData) && needs.every((other) => other.isExact));
    if (isExact) checker.defineAs(name, term);
    else {
      const trial = {
        sorts: argumentsOf(types.whole).map(sortOf),
        arity: parametersOf(body).variables.length,
        isLossy,
        isCombinator: parts.every(isHandedOn),
      };
      const verdict = budget.attempt(Infinity, () =>
        checker.define(name, text.slice(start.length - 1), isTree ? term : undefined, trial),
      );
      isExact = verdict === 'exact';
      if (!isExact && (options.exact || verdict !== 'alike')) return false;
    }
    if (!task.isCopy) this.types.set(term, types.whole);
    task.done = { name, term, isExact, isLossy, parameterCount: parametersOf(body).variables.length, text, needs };
    this.written.push(task.done);
    return true;
  }
}

function isHandedOn({ kind }: Expr): boolean {
  return kind === 'lambda' || kind === 'variable' || kind === 'apply' || kind === 'global';
}

function isData(expr: Expr): boolean {
  if (expr.kind === 'apply') return (expr.fn.kind === 'leaf' || expr.fn.kind === 'literal') && expr.args.length <= 2;
  return expr.kind === 'leaf' || expr.kind === 'literal' || expr.kind === 'list' || expr.kind === 'global';
}

/** On its own, `△ △` could be true, a number, or the function that keeps its first argument. Only a name can tell. */
function spelledFor(name: string, syntax: Syntax): Syntax {
  if (syntax.kind !== 'word' || (syntax.text !== 'true' && syntax.text !== '△')) return syntax;
  const truth = /(?:^|\.)(true|false)$/i.exec(name)?.[1]?.toLowerCase();
  if (syntax.text === 'true') return truth === 'true' ? syntax : { kind: 'word', text: '△ △' };
  return truth === 'false' ? { kind: 'word', text: truth } : syntax;
}
