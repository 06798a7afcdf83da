import type { Tree } from '../calculus/dag';
import { DagBuilder } from '../calculus/dag-builder';
import { compileExpression } from '../languages/tree/syntax';
import { Lexer } from '../languages/tree/syntax/lexer';
import { parseExpression, type Scope } from '../languages/tree/syntax/parser';
import { catchFault, SyntaxFault, type SourceError } from '../languages/tree/syntax/source-error';
import { whyUnknown } from '../languages/tree/syntax/unknown-name';
import type { Library, NamedNode } from '../calculus/library';
import { DEFAULT_LIMITS } from '../calculus/limits';
import { normalize } from '../calculus/normalize';
import { treeTerm, type Term } from '../calculus/term';
import type { Programs } from '../inspection/structure';
import type { Host } from '../formats/format';
import { link, readLinked, whyAmbiguous, type Linked } from './link';
import type { Offer } from './module';
import { PackFault, type PackError, type PackInput } from './input';

/** What a trace spends on finding the value of one export, and of all, so that it can show them by name. */
const NAMING_STEPS = { each: 100_000, all: 10_000_000 };

/** What an expression can run, whether that comes from a bundle or from sources. Nothing is evaluated yet. */
export interface OpenPrograms {
  /** The first input's exports. */
  readonly exports: readonly string[];
  /** Undefined when the first input exports nothing. */
  readonly defaultExport: { readonly name: string; readonly term: Term } | undefined;
  /** Likely slips in the first input, each with its place. */
  readonly warnings: readonly string[];
  /** All that `find` knows. */
  names(): string[];
  /** A definition of the first input, private or not, or else an export of another. */
  find(name: string): { term: Term } | { refusal: string } | undefined;
  compile(expression: string): ReturnType<typeof compileExpression>;
  /** The same with the values of exports worked out where that is quick, and those values. `except` stays as written. */
  named(except?: string): { programs: OpenPrograms; library: Library };
}

/** The first input is the one to run. The others lend it their exports. */
export async function openPrograms(
  inputs: readonly PackInput[],
  host: Host,
): Promise<OpenPrograms | { error: PackError }> {
  try {
    return programsOfLinked(await link(inputs, host, 1), (_, term) => term);
  } catch (thrown) {
    if (thrown instanceof PackFault) return { error: thrown.error };
    throw thrown;
  }
}

export function programsOfBundle(bundle: Programs): OpenPrograms {
  const entryOf = ({ name, node }: NamedNode) => ({ name, term: treeTerm({ dag: bundle.dag, root: node }) });
  const programs: OpenPrograms = {
    exports: bundle.exports.map(({ name }) => name),
    defaultExport: bundle.defaultExport && entryOf(bundle.defaultExport),
    warnings: [],
    names: () => [...programs.exports],
    find(name) {
      const found = bundle.exports.find((entry) => entry.name === name);
      return found && entryOf(found);
    },
    compile: (expression) => compileExpression(expression, bundle),
    named: () => ({ programs, library: bundle }),
  };
  return programs;
}

function programsOfLinked(linked: Linked, settle: (offer: Offer, term: Term) => Term): OpenPrograms {
  const definitions = new Map<string, Term>();
  const terms = readLinked(linked, settle, (input, name, term) => {
    if (input === 0) definitions.set(name, term);
  });
  const own = linked.offers.filter(({ input }) => input === 0);
  const find: OpenPrograms['find'] = (name) => {
    const offers = linked.offersByName.get(name) ?? [];
    const term = offers[0]?.input === 0 ? terms.get(offers[0]) : definitions.get(name);
    if (term) return { term };
    return offers.length > 1 ? { refusal: whyAmbiguous(linked, offers) } : offers[0] && { term: terms.get(offers[0])! };
  };
  const names = () => [...new Set([...definitions.keys(), ...linked.offersByName.keys()])];
  const { source } = linked.modules[0]!;
  const scopeFor = (expression: string): Scope => ({
    has: (name) => find(name) !== undefined,
    named(token, variables) {
      const found = find(token.value);
      if (found && 'term' in found) return found.term;
      throw new SyntaxFault(token, found?.refusal ?? whyUnknown(expression, token, variables, names()));
    },
    hashed(token) {
      if ('text' in source) throw new SyntaxFault(token, 'A hash names a node of a bundle, and a source has none.');
      const compiled = compileExpression(`#${token.value}`, source.bundle.programs!);
      if ('error' in compiled) throw new SyntaxFault(token, compiled.error.message);
      return compiled.term;
    },
  });
  return {
    exports: own.map(({ name }) => name),
    defaultExport: own[0] && { name: own[0].name, term: terms.get(own[0])! },
    warnings: linked.warnings,
    names,
    find,
    compile(expression) {
      const warnings: SourceError[] = [];
      const observer = { warn: (warning: SourceError) => void warnings.push(warning) };
      return catchFault(() => ({
        term: parseExpression(new Lexer(expression), scopeFor(expression), observer),
        warnings,
      }));
    },
    named: (except) => withValues(linked, except),
  };
}

function withValues(linked: Linked, except: string | undefined): ReturnType<OpenPrograms['named']> {
  const values: { name: string; tree: Tree }[] = [];
  let stepsLeft = NAMING_STEPS.all;
  const programs = programsOfLinked(linked, ({ name }, term) => {
    if (term.kind === 'tree') values.push({ name, tree: term.tree });
    if (term.kind !== 'apply' || name === except || stepsLeft <= 0) return term;
    const outcome = normalize(term, { ...DEFAULT_LIMITS, maxSteps: NAMING_STEPS.each });
    stepsLeft -= outcome.steps;
    if (outcome.kind === 'limit') return term;
    values.push({ name, tree: outcome.tree });
    return treeTerm(outcome.tree);
  });
  const builder = new DagBuilder();
  const exports = builder.addTrees(values.map(({ tree }) => tree)).map((node, i) => ({ name: values[i]!.name, node }));
  return { programs, library: { dag: builder.finish(), exports, nodesWithPrefix: () => [] } };
}
