import type { Term } from '../term';
import { BODY, FORK, headerFor, KIND, NULL, TOP_LEVEL } from './cells';
import { imageOf, type Image, type NamedFunction } from './image';
import { probe, type Signature } from './probe';

/** The name of what no function does: the work of the expression itself. */
const TOP_LEVEL_NAME = '(expression)';
/** How many of a bundle's functions are probed before the run. */
const MAX_PROBED_AHEAD = 2000;

/** A term with its named functions, ready to be run any number of times. Functions are numbered from 1. */
export class Subject {
  readonly image: Image;
  private readonly signatures: (Signature | undefined)[];

  constructor(
    term: Term,
    readonly functions: readonly NamedFunction[],
  ) {
    this.image = imageOf(term, functions);
    this.signatures = new Array<undefined>(functions.length + 1).fill(undefined);
    this.markBodies();
  }

  nameOf(fn: number): string {
    return fn === TOP_LEVEL ? TOP_LEVEL_NAME : this.functions[fn - 1]!.name;
  }

  parametersOf(fn: number): readonly string[] {
    return this.functions[fn - 1]!.parameters ?? [];
  }

  /** How many arguments come before the parameters. */
  hiddenArguments(fn: number): number {
    const named = this.functions[fn - 1]!;
    return 'tree' in named && named.takesItself ? 1 : 0;
  }

  isTree(fn: number): boolean {
    return fn !== TOP_LEVEL && 'tree' in this.functions[fn - 1]!;
  }

  signatureOf(fn: number): Signature {
    return (this.signatures[fn] ??= probe(
      this.image,
      fn,
      this.parametersOf(fn).length + this.hiddenArguments(fn) || undefined,
    ));
  }

  /** Packing evaluates `foldr add 0` into a tree that holds the body of foldr, but no longer foldr itself. */
  private markBodies(): void {
    const { words, definitions } = this.image;
    for (let fn = 1; fn <= Math.min(this.functions.length, MAX_PROBED_AHEAD); fn++) {
      if (!this.isTree(fn) || definitions[fn] === NULL) continue;
      const { recursion } = this.signatureOf(fn);
      if (!recursion || recursion.fixedPoint !== NULL) continue;
      if ((words[recursion.body]! & (KIND | BODY)) === FORK) words[recursion.body] = headerFor(FORK, fn) | BODY;
    }
  }
}
