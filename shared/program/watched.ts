// The named functions of a program, as a watched run needs them.
import { byPreference } from '../calculus/preferred-name';
import type { NamedFunction } from '../calculus/calls/image';
import { Subject } from '../calculus/calls/subject';
import { LEAF, type Term } from '../calculus/term';
import { print } from '../calculus/values';
import { placesByDefault, type Programs } from '../inspection/structure';
import type { Definition } from '../languages/module';
import { isCombinator } from '../languages/plain/dag-source';
import { spellName } from '../languages/tree/syntax/names';
import { qualifiedName, type Program } from './program';

const DECOMPILED_NODES_PER_MS = 2;

/** Where a function comes from. */
export interface Origin {
  /** An index into the program's inputs. */
  readonly input: number;
  /** As its own file has it. */
  readonly name: string;
  /** Its offset in a text. */
  readonly offset?: number;
  /** Of a bundle's helper. */
  readonly hash?: string;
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
  const places = placesByDefault(programs);
  const compare = byPreference();
  const found = places
    .toSorted((a, b) => compare(exports[a]!.name, exports[b]!.name))
    .map((place): Found => {
      const { name, node } = exports[place]!;
      return { name, tree: { dag, root: node }, origin: { input, name } };
    });
  if (deadline !== undefined && dag.left.length > DECOMPILED_NODES_PER_MS * (deadline - Date.now())) return found;
  const { helpersOf, TooLargeToDecompile } = await import('../decompiler');
  try {
    for (const { name, place, node, parameters, takesItself } of helpersOf(programs, places, deadline)) {
      if (place !== undefined) continue;
      const origin = {
        input,
        name,
        get hash() {
          return programs.hashOf(node);
        },
      };
      found.push({
        name,
        tree: { dag, root: node },
        parameters,
        takesItself,
        origin,
      });
    }
  } catch (thrown) {
    if (!(thrown instanceof TooLargeToDecompile)) throw thrown;
  }
  return found;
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
export function mentionOf({ program, subject, origins }: Watched, definition: number): string {
  const { input, name, hash } = origins[definition]!;
  const named = subject.functions[definition]!;
  if (hash !== undefined && 'tree' in named) {
    return input === 0 ? `#${hash}` : `0t${(print(named.tree, 'ternary') as { text?: string }).text ?? '…'}`;
  }
  const found = program.find(name);
  const isInScope =
    input === 0 ||
    (found &&
      'term' in found &&
      program.definitions().some((other) => other.term === found.term && other.input === input));
  return spellName(isInScope ? name : qualifiedName(program.inputs()[input]!.name, name));
}
