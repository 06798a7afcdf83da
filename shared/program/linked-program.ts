import { DagBuilder } from '../calculus/dag-builder';
import type { Library, NamedNode } from '../calculus/library';
import { DEFAULT_LIMITS } from '../calculus/limits';
import type { Term } from '../calculus/term';
import type { Definition } from '../languages/module';
import { compileIn, treeWithHash, type Compiled } from '../languages/tree/syntax';
import { SyntaxFault } from '../languages/tree/syntax/source-error';
import { whyUnknown } from '../languages/tree/syntax/unknown-name';
import { compileAhead } from './compile-ahead';
import { explain, inputErrorOf, whyUnusable } from './faults';
import type { Entry, ProgramFile } from './file';
import type { Lenders } from './lenders';
import { Linker } from './link';
import { definitionsIn, qualifiedName, type Found, type LinkedDefinition, type Program } from './program';
import { settleAll } from './settle';
import { isStandard, standardEntry } from './standard-file';

/** What is spent unasked on finding the value of one export, and of all, so that they can be shown by name. */
const NAMING_STEPS = { each: 100_000, all: 10_000_000 };

/** The values of exports, as plain data that fits any reading of the same files. */
export interface Values {
  readonly dag: Library['dag'];
  /** `input` says of which file each is an export. */
  readonly exports: readonly (NamedNode & { readonly input: number })[];
}

/** The program of the first file, to which the others lend their exports. */
export class LinkedProgram implements Program {
  readonly exports: readonly string[];
  readonly defaultExport: Program['defaultExport'];
  readonly linker: Linker;
  private readonly own: ProgramFile;
  private readonly ownNames = new Map<string, Definition>();

  /** With `known`, exports stand for those values. A hash names a node of `hashed`, or else of the first file. */
  constructor(
    readonly lenders: Lenders,
    known?: Values,
    private readonly hashed?: Library,
  ) {
    const file = (this.own = lenders.files[0]!);
    this.linker = new Linker(lenders);
    this.exports = file.exports.map(({ name }) => name);
    const [first] = file.exports;
    this.defaultExport = first && { name: first.name, find: () => this.found(first.name, { file, ...first }) };
    for (const definition of file.module.definitions) {
      if (definition.name !== undefined) this.ownNames.set(definition.name, definition);
    }
    // Within its own file, an export also goes by its name without the namespace.
    for (const { name, definition } of file.exports.toReversed())
      this.ownNames.set(name, definition).set(name.slice(file.namespace?.length), definition);
    for (const { input, name, node } of known?.exports ?? []) {
      const entry = lenders.all(name).find((found) => found.file === lenders.files[input]);
      if (entry) this.linker.settle(entry, { dag: known!.dag, root: node });
    }
  }

  names(): string[] {
    return [...new Set([...this.ownNames.keys(), ...this.lenders.names()])];
  }

  find(name: string): Found | undefined {
    const { own: file, lenders } = this;
    const definition = this.ownNames.get(name);
    if (definition) return this.found(name, { file, definition });
    const [entry] = lenders.of(name, file);
    const fault = entry && this.linker.faultOfUse({ file, reference: { name, offset: 0, length: 0 } });
    if (fault?.kind === 'ambiguous' && fault.reference.length === 0)
      return { refusal: explain(fault, lenders).message };
    return entry ? this.found(name, entry) : this.findQualified(name);
  }

  compile(expression: string, outside?: (name: string) => Term | undefined): Compiled {
    const library = this.hashed ?? this.own.bundle?.programs;
    return compileIn(expression, {
      has: (name) => this.ownNames.has(name) || this.lenders.of(name, this.own).length > 0,
      named: (token, variables) => {
        const found = this.find(token.value);
        const term = found ? ('term' in found ? found.term : undefined) : outside?.(token.value);
        if (term) return term;
        throw new SyntaxFault(
          token,
          found && 'refusal' in found ? found.refusal : whyUnknown(expression, token, variables, this.names()),
        );
      },
      hashed(token) {
        if (library) return treeWithHash(token, library);
        throw new SyntaxFault(token, 'A hash names a node of a bundle, and a source has none.');
      },
    });
  }

  definitions(): LinkedDefinition[] {
    return definitionsIn(this.linker, this.lenders.files);
  }

  inputs(): ReturnType<Program['inputs']> {
    const standard = this.linker.linked().find(({ file }) => isStandard(file))?.file ?? [];
    return this.lenders.files.concat(standard).map(({ name, text, module, bundle }) => ({
      name,
      text,
      module,
      programs: bundle?.programs,
    }));
  }

  async withValues(except?: string): Promise<{ program: Program; library: Library }> {
    const values = await this.valuesOf((name) => name !== except);
    return { program: new LinkedProgram(this.lenders, values), library: { ...values, nodesWithPrefix: () => [] } };
  }

  /** Of the exports of all files, those that are wanted and come quickly. */
  async valuesOf(isWanted: (name: string, entry: Entry) => boolean): Promise<Values> {
    const entries = this.lenders.files.flatMap((file, input) =>
      file.exports
        .map((found) => ({ ...found, file, input }))
        .filter(
          (entry) =>
            isWanted(entry.name, entry) &&
            this.lenders.all(entry.name).some(({ definition }) => definition === entry.definition),
        ),
    );
    const limits = { ...DEFAULT_LIMITS, maxSteps: NAMING_STEPS.each };
    compileAhead(this.linker, entries);
    const trees = await settleAll(new Linker(this.lenders), entries, { limits, totalSteps: NAMING_STEPS.all });
    const settled = entries.filter((entry) => trees.has(entry));
    const builder = new DagBuilder();
    const nodes = builder.addTrees(settled.map((entry) => trees.get(entry)!));
    const exports = settled.map(({ name, input }, i) => ({ name, input, node: nodes[i]! }));
    return { dag: builder.finish(), exports };
  }

  private findQualified(name: string): Found | undefined {
    for (const file of name.includes(':') ? this.lenders.files : []) {
      const prefix = qualifiedName(file.name, '');
      const definition =
        name.startsWith(prefix) && file.module.definitions.find((own) => own.name === name.slice(prefix.length));
      if (definition) return this.found(name, { file, definition });
    }
    const entry = standardEntry(name);
    return entry && this.found(name, entry);
  }

  private found(name: string, entry: Entry): Found {
    compileAhead(this.linker, [entry]);
    const linked = this.linker.termOf(entry);
    if ('term' in linked) return linked;
    return { refusal: whyUnusable(name, linked.fault, this.lenders), error: inputErrorOf(linked.fault, this.lenders) };
  }
}
