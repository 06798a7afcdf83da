import type { Finding } from './types';

/** The base of every error that the library raises on purpose. */
export class ArboricxError extends Error {
  override name: string = 'ArboricxError';
}

export class InvalidBundleError extends ArboricxError {
  override name: string = 'InvalidBundleError';

  constructor(
    message: string,
    /** What `verify` gives as `diagnostics`. */
    readonly findings: readonly Finding[],
  ) {
    super(message);
  }
}

export class UnknownExportError extends ArboricxError {
  override name: string = 'UnknownExportError';

  constructor(
    message: string,
    readonly exportName: string,
  ) {
    super(message);
  }
}

export class LimitError extends ArboricxError {
  override name: string = 'LimitError';

  constructor(
    message: string,
    /** The option that sets it, or `size` for a tree that is too large to spell out. */
    readonly limit: 'maxSteps' | 'maxMemoryMiB' | 'timeoutSeconds' | 'size',
  ) {
    super(message);
  }
}

/** A result is not of the shape that was asked for. */
export class ShapeError extends ArboricxError {
  override name: string = 'ShapeError';
}

/** An argument or an option is not one that the library takes. */
export class ArgumentError extends ArboricxError {
  override name: string = 'ArgumentError';
}

/** A fault in an expression, or in a file given to `pack`. Lines and columns count from 1. */
export class SourceError extends ArboricxError {
  override name: string = 'SourceError';

  constructor(
    message: string,
    readonly file?: string,
    readonly line?: number,
    readonly column?: number,
  ) {
    super(message);
  }
}
