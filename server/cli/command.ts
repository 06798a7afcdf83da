export const EXIT = { ok: 0, failed: 1, usage: 2, limit: 3 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** Ends a command with a message on standard error. */
export class CommandError extends Error {
  // The commands are built as separate files, each with its own copy of this class, so it is known by name.
  override readonly name = 'CommandError';

  constructor(
    message: string,
    readonly exitCode: ExitCode,
  ) {
    super(message);
  }
}

export interface OptionSpec {
  /** How help writes the option's value, such as FILE. A flag has none. A PATH may hold wildcards. */
  readonly value?: string;
  readonly short?: string;
  /** Whatever follows the option is its value, even if it looks like another option. */
  readonly isVerbatim?: boolean;
  readonly help: string;
}

export interface Invocation {
  readonly operands: readonly string[];
  flag(name: string): boolean;
  /** The last value given. */
  option(name: string): string | undefined;
  options(name: string): readonly string[];
  /** The operands, and the values of these options in their places among them. */
  inOrder<Name extends string>(names: readonly Name[]): { option?: Name; value: string }[];
  /** An error that ends with the command's usage line. */
  wrongUsage(problem: string): CommandError;
}

export interface Command {
  /** What follows the command's name, such as `[--json] PATH…`. */
  readonly usage: string;
  /** Paragraphs for `--help`, with the exit codes. */
  readonly description: string;
  readonly options: Readonly<Record<string, OptionSpec>>;
  /** Wildcards are expanded in the first operand, which must then be one file, or with `areAllPaths` in every one. */
  readonly operands: { readonly min: number; readonly max: number; readonly areAllPaths?: boolean };
  run(invocation: Invocation): Promise<ExitCode>;
}
