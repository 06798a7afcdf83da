import type { ByteRange } from '../bytes/range';
import type { Fact } from '../inspection/field';
import type { Finding } from '../inspection/finding';
import type { RemedyOffer } from '../inspection/remedy';
import type { Structure } from '../inspection/structure';

/** The editor lists this many; the palette and completion know them all. */
export const MAX_EXPORTS_SHOWN = 500;

/** The reason that a deleted file is unreadable. */
export const NO_SUCH_FILE = 'there is no such file or folder';

export interface ExportSummary {
  /** Safe to show. */
  readonly label: string;
  /** The name as an expression spells it. */
  readonly expression: string;
  /** Undefined when the file lacks it. */
  readonly node?: number;
  /** The node's entry, or else the export's. */
  readonly range: ByteRange;
}

export interface OfferedFinding extends Finding {
  readonly remedies: readonly RemedyOffer[];
}

export interface ReadableState {
  readonly phase: 'verifying' | 'ready';
  /** Changes with the bytes. Whatever was worked out under another one is void. */
  readonly contentId: string;
  /** Changes with the bytes, the fields or the findings. */
  readonly revision: string;
  readonly progress?: number;
  readonly size: number;
  readonly formatTitle: string;
  readonly dialect?: Structure['dialect'];
  readonly sha256?: string;
  readonly title?: string;
  readonly summary: readonly string[];
  readonly facts: readonly Fact[];
  /** The top-level fields that the structure tree starts with expanded. */
  readonly openGroups: readonly number[];
  readonly findings: readonly OfferedFinding[];
  /** Undefined for a file that holds no programs. */
  readonly exports?: readonly ExportSummary[];
  readonly exportCount: number;
  readonly canExtract: boolean;
  /** It is compiled from a source, to be run. Its bytes are of no interest. */
  readonly isDraft?: boolean;
}

export type FileState =
  | ReadableState
  | { readonly phase: 'unreadable'; readonly reason: string }
  /** Said by the extension, while no server runs. */
  | { readonly phase: 'stopped' };
