import type { Library } from '../calculus/library';
import { treeTerm, type Term } from '../calculus/term';
import type { Programs } from '../inspection/structure';
import { compileExpression, type Compiled } from '../languages/tree/syntax';
import { mentionName, suggestion } from '../languages/tree/syntax/names';
import type { Module } from '../languages/module';
import type { InputError, ProgramFile } from './file';
import { Lenders } from './lenders';
import { Linker } from './link';
import { standardEntry, standardFile } from './standard-file';

const LISTED_EXPORTS = 20;

/** `error` says where the fault lies, if that is in an input. */
export type Found = { readonly term: Term } | { readonly refusal: string; readonly error?: InputError };

/** A definition that a term is made of. */
export interface LinkedDefinition {
  readonly name: string;
  /** The very object that its users hold. */
  readonly term: Term;
  /** As its source names them. Undefined for a bundle or a plain notation. */
  readonly parameters: readonly string[] | undefined;
  /** An index into the inputs. */
  readonly input: number;
  /** Its offset in a text, or its position among a bundle's exports. */
  readonly place: number;
}

/** A text has a module, and a bundle its programs. */
interface ProgramPart {
  /** Printable. */
  readonly name: string;
  readonly text?: string | undefined;
  readonly module?: Module;
  readonly programs?: Programs | undefined;
}

/** What an expression can run, whether that comes from a bundle or from sources. Nothing is evaluated yet. */
export interface Program {
  /** Those of the first input. */
  readonly exports: readonly string[];
  /** Undefined when the first input exports nothing. */
  readonly defaultExport: { readonly name: string; find(): Found } | undefined;
  /** All that `find` knows, except the standard library's. */
  names(): string[];
  /** A definition of the first input, private or not, or else an export of another, or else a standard name. */
  find(name: string): Found | undefined;
  /** `outside` is asked, once for each, what the names mean that the program lacks. */
  compile(expression: string, outside?: (name: string) => Term | undefined): Compiled;
  /** Of every file, private or not: at least those that the terms found or compiled so far use. */
  definitions(): LinkedDefinition[];
  /** The standard library comes last, once a term uses it. */
  inputs(): readonly ProgramPart[];
  /** The same program with the values of exports worked out where that is quick, and those values. `except` stays as written. */
  withValues(except?: string): Promise<{ program: Program; library: Library }>;
}

export function programOfBundle(bundle: Programs): Program {
  const { dag, exports, defaultExport } = bundle;
  const terms = new Map<number, Term>();
  const termOf = (root: number) => terms.get(root) ?? terms.set(root, treeTerm({ dag, root })).get(root)!;
  let nodes: Map<string, number> | undefined;
  let standard: Linker | undefined;
  const standardTerm = (name: string) => {
    const entry = standardEntry(name);
    return entry && ((standard ??= new Linker(new Lenders([]))).termOf(entry) as { term: Term });
  };
  const program: Program = {
    exports: exports.map(({ name }) => name),
    defaultExport: defaultExport && { name: defaultExport.name, find: () => ({ term: termOf(defaultExport.node) }) },
    names: () => [...program.exports],
    find(name) {
      nodes ??= new Map(exports.toReversed().map((found) => [found.name, found.node]));
      const node = nodes.get(name);
      return node === undefined ? standardTerm(name) : { term: termOf(node) };
    },
    compile: (expression, outside) =>
      compileExpression(expression, bundle, (name) => standardTerm(name)?.term ?? outside?.(name)),
    definitions: () => [
      ...exports.map(({ name, node }, place) => ({ name, term: termOf(node), parameters: undefined, input: 0, place })),
      ...(standard ? definitionsIn(standard, [standardFile()]).map((found) => ({ ...found, input: 1 })) : []),
    ],
    inputs: () => [{ name: '', programs: bundle }, ...(standard ? [standardFile()] : [])],
    withValues: () => Promise.resolve({ program, library: bundle }),
  };
  return program;
}

/** The named definitions that a linker has made terms of. The standard library counts as the input after `files`. */
export function definitionsIn(linker: Linker, files: readonly ProgramFile[]): LinkedDefinition[] {
  const inputs = new Map(files.map((file, input) => [file, input]));
  return linker.linked().flatMap(({ file, definition, term }) => {
    const { name, place } = definition;
    if (name === undefined) return [];
    return {
      name,
      term,
      input: inputs.get(file) ?? files.length,
      place,
      get parameters() {
        return file.module.parametersOf?.(definition);
      },
    };
  });
}

/** Such as `base.tree:_helper`. It names a definition of any input, even a private one. */
export function qualifiedName(file: string, name: string): string {
  return `${file.replace(/^.*[\\/]/, '')}:${name}`;
}

/** Completes "There is …". */
export function noSuchExport(name: string, program: Program): string {
  const { exports } = program;
  const listed =
    exports.slice(0, LISTED_EXPORTS).map(mentionName).join(', ') + (exports.length > LISTED_EXPORTS ? ', …' : '');
  return `no export ${mentionName(name)}.${suggestion(name, program.names()) || (listed && ` There are: ${listed}`)}`;
}
