// A bundle shown as source.
import type { ByteRange } from '../bytes/range';

export interface ShownDefinition {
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
}

/** What a lens or a command does with a definition. */
export type DefinitionAction = 'run' | 'bytes' | 'graph';
