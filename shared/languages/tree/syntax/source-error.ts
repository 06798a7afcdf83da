/** A fault in a text. Offsets count UTF-16 code units. */
export interface SourceError {
  offset: number;
  length: number;
  message: string;
}

/** Stops a parser at a fault that it cannot read past. */
export class SyntaxFault extends Error {
  readonly error: SourceError;

  constructor({ start, end }: { start: number; end: number }, message: string) {
    super(message);
    this.error = { offset: start, length: end - start, message };
  }
}

/** Gives what `parse` returns, or the fault that stopped it. */
export function catchFault<T>(parse: () => T): T | { error: SourceError } {
  try {
    return parse();
  } catch (thrown) {
    if (thrown instanceof SyntaxFault) return { error: thrown.error };
    throw thrown;
  }
}

/** Both count from 1, and a column counts characters. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: lines.at(-1)!.replace(/[\ud800-\udbff][\udc00-\udfff]/g, ' ').length + 1 };
}
