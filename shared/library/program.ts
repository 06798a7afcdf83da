import { sha256 } from '#sha256';
import { describeLimit } from '../calculus/limit-text';
import { apply, treeTerm, type Term } from '../calculus/term';
import { openBundle, type Bundle } from '../formats/arboricx/bundle';
import { cite, firstError } from '../inspection/finding';
import type { Programs } from '../inspection/structure';
import { positionOf } from '../languages/tree/syntax/source-error';
import { evaluate } from '../program/evaluate';
import type { Program as CoreProgram } from '../program/program';
import { termsOf } from './arguments';
import { ArgumentError, InvalidBundleError, LimitError, SourceError, UnknownExportError } from './errors';
import { bytesOf, limitsOf } from './options';
import { checkShape } from './shapes';
import { Tree } from './tree';
import type { Bytes, RunOptions, Shape, ValueOf } from './types';

export type Argument = boolean | number | bigint | string | Bytes | Tree | readonly Argument[];

/** A valid bundle, ready to run. */
export class Program {
  /** In the order of the file. */
  readonly exports: readonly string[];
  readonly defaultExport: string;
  private readonly bundle: Programs;
  private readonly nodes: ReadonlyMap<string, number>;

  /** `open` makes one. */
  private constructor(bundle: Programs) {
    this.bundle = bundle;
    this.nodes = new Map(bundle.exports.toReversed().map(({ name, node }) => [name, node]));
    this.exports = bundle.exports.map(({ name }) => name);
    this.defaultExport = bundle.defaultExport!.name;
  }

  /** @internal */
  static of(bundle: Programs): Program {
    return new Program(bundle);
  }

  /** Applies an export to arguments. */
  call<const S extends Shape>(
    name: string,
    args: readonly Argument[],
    options: RunOptions & { as: S },
  ): Promise<ValueOf<S>>;
  call(name: string, args?: readonly Argument[], options?: RunOptions & { as?: undefined }): Promise<Tree>;
  async call(
    name: string,
    args: readonly Argument[] = [],
    options: RunOptions & { as?: Shape } = {},
  ): Promise<unknown> {
    const root = this.nodes.get(name);
    if (root === undefined) return run((await this.coreCall(name, args))[1], options);
    return run(termsOf(args).reduce(apply, treeTerm({ dag: this.bundle.dag, root })), options);
  }

  /** Evaluates an expression of the `.tree` language, in which the exports are names. */
  evaluate<const S extends Shape>(expression: string, options: RunOptions & { as: S }): Promise<ValueOf<S>>;
  evaluate(expression: string, options?: RunOptions & { as?: undefined }): Promise<Tree>;
  async evaluate(expression: string, options: RunOptions & { as?: Shape } = {}): Promise<unknown> {
    const compiled = (await this.core()).compile(expectString(expression, 'An expression'));
    if ('term' in compiled) return run(compiled.term, options);
    const { line, column } = positionOf(expression, compiled.error.offset);
    throw new SourceError(compiled.error.message, undefined, line, column);
  }

  /** @internal */
  async coreCall(name: string, args: readonly Argument[]): Promise<[CoreProgram, Term]> {
    const core = await this.core();
    const found = core.find(expectString(name, "An export's name"));
    if (found && 'term' in found) return [core, termsOf(args).reduce(apply, found.term)];
    const { noSuchExport } = await import('../program/program');
    throw new UnknownExportError(`There is ${noSuchExport(name, core)}`, name);
  }

  /** It brings the language and the standard library, which a page that only calls exports does not load. */
  private async core(): Promise<CoreProgram> {
    return (await import('../program/program')).programOfBundle(this.bundle);
  }
}

/** Reads a bundle of any dialect. Rejects with an `InvalidBundleError` unless it is valid. */
export async function open(bytes: Bytes): Promise<Program> {
  return Program.of((await validBundle(bytes)).programs);
}

/** @internal */
export async function validBundle(bytes: Bytes): Promise<Bundle & { programs: NonNullable<Bundle['programs']> }> {
  const bundle = await openBundle(bytesOf(bytes), { sha256 });
  const fault = firstError(bundle.findings);
  if (fault) throw new InvalidBundleError(`Not a valid bundle: ${cite(fault)}`, bundle.findings);
  return { ...bundle, programs: bundle.programs! };
}

async function run(term: Term, { as: shape, ...options }: RunOptions & { as?: Shape }): Promise<unknown> {
  if (shape !== undefined) checkShape(shape);
  const limits = limitsOf(options);
  const outcome = await evaluate(term, { limits, signal: options.signal });
  if (outcome.kind === 'limit')
    throw new LimitError(`The evaluation reached ${describeLimit(outcome.limit, limits)}.`, outcome.limit);
  const tree = Tree.of(outcome.tree);
  return shape === undefined ? tree : tree.as(shape);
}

function expectString(value: unknown, what: string): string {
  if (typeof value === 'string') return value;
  throw new ArgumentError(`${what} must be a string.`);
}
