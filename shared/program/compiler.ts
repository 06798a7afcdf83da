// A LambAda project may bring its compiler, which is itself a tree: a function from the text of one definition to the
// lines of a .dag file. With it, a `.lamb` file gives exactly the trees of the project's own build.
import type { Tree } from '../calculus/dag';
import { describeLimit } from '../calculus/limit-text';
import type { Limits } from '../calculus/limits';
import { normalize } from '../calculus/normalize';
import { apply, LEAF, treeTerm, type Term } from '../calculus/term';
import { TermBuilder } from '../calculus/term-builder';
import { DataReader } from '../calculus/values/data-reader';
import { lambCompiledBy } from '../languages/lamb';
import type { Language } from '../languages/language';
import { buildString } from '../languages/tree/syntax/literals';
import { catchFault, SyntaxFault } from '../languages/tree/syntax/source-error';
import { namingRoots, type ProgramFile } from './file';
import { Lenders } from './lenders';
import { Linker } from './link';

const COMPILER_LIMITS: Limits = { maxSteps: 500_000_000, maxMemoryMiB: 512, timeoutSeconds: 0 };
/** In characters. One run for many definitions lets the evaluator warm up. */
const BATCH_LENGTH = 30_000;

export interface CompilerInput {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** What it is known to give, by the text that it was given. */
  compiled?: ReadonlyMap<string, string>;
}

export class Compiler {
  readonly language: Language = lambCompiledBy((code) => this.compile(code));
  readonly compiled: Map<string, string>;
  private tree: Tree | undefined;

  constructor(
    private readonly file: ProgramFile,
    compiled: CompilerInput['compiled'],
  ) {
    this.compiled = new Map(compiled);
  }

  /** Works ahead. What fails here is tried again on its own when it is needed, and then says why. */
  compileAll(codes: Iterable<string>): void {
    const pending = [...new Set(codes)].filter((code) => !this.compiled.has(code));
    while (pending.length > 0) {
      let length = 0;
      const batch = pending.splice(
        0,
        pending.findIndex((code) => (length += code.length) > BATCH_LENGTH) + 1 || Infinity,
      );
      if ('error' in catchFault(() => this.run(batch))) return;
    }
  }

  private compile(code: string): string {
    return this.compiled.get(code) ?? this.run([code]).get(code)!;
  }

  private run(codes: readonly string[]): ReadonlyMap<string, string> {
    const fn = treeTerm((this.tree ??= this.load()));
    const builder = new TermBuilder();
    const calls = codes.map((code) => apply(fn, builder.toTerm(buildString(builder, code))));
    const { dag, root } = this.valueOf(calls.reduceRight<Term>((rest, call) => apply(apply(LEAF, call), rest), LEAF));
    const reader = new DataReader(dag, Infinity, true);
    for (const [i, node] of reader.list(root)!.value.entries()) {
      const text = reader.string(node);
      if (!text) throw this.fault('gives no text');
      this.compiled.set(codes[i]!, text.value);
    }
    return this.compiled;
  }

  private load(): Tree {
    const [file] = namingRoots([this.file]) as [ProgramFile];
    const [first] = file.exports;
    const linked = first && new Linker(new Lenders([file])).termOf({ file, definition: first.definition });
    if (!linked || 'fault' in linked) throw this.fault('cannot be read as a program');
    return this.valueOf(linked.term);
  }

  private valueOf(term: Term): Tree {
    const outcome = normalize(term, COMPILER_LIMITS);
    if (outcome.kind === 'limit') throw this.fault(`reached ${describeLimit(outcome.limit, COMPILER_LIMITS)}`);
    return outcome.tree;
  }

  private fault(what: string): SyntaxFault {
    return new SyntaxFault({ start: 0, end: 0 }, `The compiler ${this.file.name} ${what}.`);
  }
}
