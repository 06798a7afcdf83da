// A bundle shown as source.
import type { ByteRange } from '../bytes/range';

export interface ShownDefinition {
  /** As the source has it. */
  readonly name: string;
  /** The line of its name. */
  readonly line: number;
  /** What the bundle calls it, if it is an export. */
  readonly exportName?: string;
  /** How an expression mentions that export. */
  readonly expression?: string;
  /** The node that it was read from, and that node's entry. A helper may have none. */
  readonly origin?: { readonly node: number; readonly range: ByteRange };
}

export interface SourceView {
  readonly text: string;
  readonly definitions: readonly ShownDefinition[];
  /** The first and last line of each generated table. */
  readonly tables: readonly { readonly start: number; readonly end: number }[];
}

export interface StringList {
  /** Each string as a literal, cut if it is long, with the first of the definitions that use it. */
  readonly rows: readonly {
    readonly literal: string;
    readonly usedBy: readonly string[];
    readonly moreUsers: number;
  }[];
  readonly matching: number;
  readonly total: number;
}

/** What a lens or a command does with a definition. */
export type DefinitionAction = 'run' | 'bytes' | 'graph';
