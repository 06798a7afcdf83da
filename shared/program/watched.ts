// The named functions of a program, as a watched run needs them.
import type { NamedFunction } from '../calculus/calls/image';
import { Subject } from '../calculus/calls/subject';
import { byPreference } from '../calculus/preferred-name';
import { LEAF, type Term } from '../calculus/term';
import { print } from '../calculus/values';
import type { Helper } from '../decompiler';
import { placesByDefault, type Programs } from '../inspection/structure';
import type { Definition } from '../languages/module';
import { isCombinator } from '../languages/plain/dag-source';
import { spellName } from '../languages/tree/syntax/names';
import { qualifiedName, type Program } from './program';

/** A larger bundle could not be decompiled in time, so no time is spent on trying. */
const DECOMPILED_NODES_PER_MS = 5;
const HASH_DIGITS = 16;

/** Where a function comes from. */
export interface Origin {
  /** An index into the program's inputs. */
  readonly input: number;
  /** As its own file has it. */
  readonly name: string;
  /** Its offset in a text. */
  readonly offset?: number;
  /** Of a bundle's helper. */
  readonly node?: number;
}

export interface Watched {
  readonly program: Program;
  readonly subject: Subject;
  /** By the index of a function of the subject. */
  readonly origins: readonly Origin[];
}

interface WatchOptions {
  /** The names to go by, where several functions are the same tree. */
  readonly preferred?: readonly (string | undefined)[];
  /** A `Date.now()`. A bundle's helpers are left out if it takes longer to find them. */
  readonly deadline?: number;
}

type Found = NamedFunction & { readonly origin: Origin };

/** `term` must come from `program`. */
export async function watch(
  program: Program,
  term: Term,
  { preferred = [], deadline }: WatchOptions = {},
): Promise<Watched> {
  const linked = program.definitions();
  const found: Found[] = [];
  for (const [input, { programs, module }] of program.inputs().entries()) {
    const own = linked.filter((definition) => definition.input === input);
    if (programs) {
      if (own.length > 0) for (const named of await functionsOfBundle(programs, input, deadline)) found.push(named);
      continue;
    }
    const isPlain = !module?.parametersOf;
    const closed = isPlain ? closedLines(module?.definitions ?? [], input) : [];
    const places = new Set(closed.map(({ origin }) => origin.offset));
    for (const named of closed) found.push(named);
    for (const { name, term: held, parameters, place } of own) {
      if (places.has(place) || (isPlain && isCombinator(name))) continue;
      found.push({ name, term: held, parameters, origin: { input, name, offset: place } });
    }
  }
  const rank = ({ name }: Found) => (preferred.includes(name) ? preferred.indexOf(name) : preferred.length);
  const functions = withDistinctNames(found, program).sort((a, b) => rank(a) - rank(b));
  return { program, subject: new Subject(term, functions), origins: functions.map(({ origin }) => origin) };
}

/** In a plain notation, what uses a finished line holds its term or its tree, and the linker never hears of it. */
function closedLines(definitions: readonly Definition[], input: number): Found[] {
  const combinators = new Set<number>();
  return definitions.flatMap((definition): Found | [] => {
    const { name, place, references, error, isExported } = definition;
    if (name === undefined || references.length > 0 || error) return [];
    const term = definition.termWith(() => LEAF);
    if (isCombinator(name) && term.kind === 'tree') combinators.add(term.tree.root);
    if (isCombinator(name)) return [];
    const named = { name, origin: { input, name, offset: place } };
    if (term.kind === 'tree') return combinators.has(term.tree.root) ? [] : { ...named, tree: term.tree };
    return isExported || term.kind === 'leaf' ? [] : { ...named, term };
  });
}

async function functionsOfBundle(programs: Programs, input: number, deadline: number | undefined): Promise<Found[]> {
  const { dag, exports } = programs;
  const decompiled = await decompiledFunctions(programs, deadline);
  const parameters = new Map(
    decompiled.flatMap((found) => (found.takesItself ? [] : [[found.node, found.parameters]])),
  );
  const compare = byPreference();
  const exported = exports
    .toSorted((a, b) => compare(a.name, b.name))
    .map(({ name, node }): Found => ({
      name,
      tree: { dag, root: node },
      parameters: parameters.get(node),
      origin: { input, name },
    }));
  const helpers = decompiled
    .filter(({ place }) => place === undefined)
    .map(({ name, node, ...signature }): Found => ({
      ...signature,
      name,
      tree: { dag, root: node },
      origin: { input, name, node },
    }));
  return [...exported, ...helpers];
}

async function decompiledFunctions(programs: Programs, deadline = Infinity): Promise<Helper[]> {
  if (programs.dag.left.length > DECOMPILED_NODES_PER_MS * (deadline - Date.now())) return [];
  const { helpersOf, TooLargeToDecompile } = await import('../decompiler');
  try {
    return helpersOf(programs, placesByDefault(programs), deadline);
  } catch (thrown) {
    if (thrown instanceof TooLargeToDecompile) return [];
    throw thrown;
  }
}

/** Where two files have a name, the later one's goes by its file too. */
function withDistinctNames(functions: readonly Found[], program: Program): Found[] {
  const inputs = program.inputs();
  const owners = new Map(functions.toReversed().map(({ name, origin }) => [name, origin.input]));
  return functions.map((named) => {
    const { input } = named.origin;
    return owners.get(named.name) === input
      ? named
      : { ...named, name: qualifiedName(inputs[input]!.name, named.name) };
  });
}

/** How an expression about the program mentions the function at this index. */
export function mentionOf({ program, origins }: Watched, definition: number): string {
  const { input, name, node } = origins[definition]!;
  const { name: file, programs } = program.inputs()[input]!;
  if (programs && node !== undefined) {
    if (input === 0) return `#${programs.hashOf(node).slice(0, HASH_DIGITS)}`;
    // A hash names a node of the first input only.
    const printed = print({ dag: programs.dag, root: node }, 'ternary');
    return 'text' in printed ? `0t${printed.text}` : '…';
  }
  const found = program.find(name);
  const meant = found && 'term' in found ? program.definitions().find(({ term }) => term === found.term) : undefined;
  return spellName(input === 0 || meant?.input === input ? name : qualifiedName(file, name));
}
