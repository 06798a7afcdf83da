// The messages between the extension and the server, beyond standard LSP. Bytes travel as base64.
import type { ByteRange } from '../bytes/range';
import type { SourceError } from '../languages/tree/syntax';
import type { LimitName, Limits } from '../calculus/limits';
import type { TracePage } from '../calculus/steps';
import type { StepSummary, StepPage } from '../calculus/steps/stepper';
import type { Notation } from '../calculus/values';
import type { TricuReading } from '../calculus/values/tricu';
import type { InputReading } from '../calculus/values/input';
import type { MetadataChanges } from '../formats/arboricx/writer/metadata';
import type { Metadata } from '../formats/arboricx/manifest/model';
import type { Card } from '../inspection/card';
import type { Finding } from '../inspection/finding';
import type { Gist } from '../inspection/gist';
import type { Graph } from '../inspection/graph';
import type { FieldPath, Span } from '../inspection/locate';
import type { Query } from '../inspection/matches';
import type { Preview } from '../inspection/preview';
import type { Change, RemedyOffer } from '../inspection/remedy';
import type { ResultFiles } from '../inspection/result-files';
import type { Row } from '../inspection/rows';
import type { Structure } from '../inspection/structure';
import type { Destination } from '../inspection/destinations';
import type { CallsPage, CallsParams, FromInputs, WatchedRun } from './calls';
import type { ExportSummary, FileState } from './file-state';
import type { TextPosition } from './grid';
import type { TestRequests, TestResult } from './tests';
import type { ExportRow, Found } from './views';
import type { SourceView, StringList } from './source-view';

export interface InitializationOptions {
  /** The client is our extension: it opens listings, runs our commands and takes our notifications. */
  readonly isExtension?: boolean;
  readonly publicKeyFile?: string;
  /** The settings `arboricx.lamb.root` and `arboricx.lamb.compiler`. */
  readonly lambRoot?: string;
  readonly lambCompiler?: string;
}

export type CopyForm = 'hex' | 'base64' | 'text' | 'hash' | 'value' | 'term';

export interface Refusal {
  readonly refusal: string;
}

export interface Measurement {
  readonly distinctNodes: number;
  /** As text to show, since it can have hundreds of digits. */
  readonly treeSize: string;
  readonly depth: number;
}

export interface EvaluatedValue {
  readonly kind: 'value';
  /** For `printResult`, `bundleResult` and `graph`. */
  readonly resultId: string;
  readonly readings: readonly {
    readonly notation: Notation;
    readonly label: string;
    readonly text: string;
    readonly cut: boolean;
  }[];
  /** Present when the result reads better as source than by the first of `readings`, as a function does. */
  readonly source?: Gist;
  /** What tricu's libraries would mean by the value, and whether that is likelier than the readings. */
  readonly tricu?: TricuReading & { readonly leads: boolean };
  /** Present when it is meant as a file, or as a list of files. */
  readonly files?: ResultFiles;
  readonly hash: string;
  readonly name?: string;
  /** Present when the function was given more or fewer arguments than it has parameters. */
  readonly note?: string;
  /** When it was given just as many, the offset of the last in the expression. */
  readonly lastArgument?: number;
  readonly steps: number;
  readonly milliseconds: number;
}

export type Evaluation =
  | EvaluatedValue
  | {
      readonly kind: 'limit';
      readonly limit: LimitName;
      readonly message: string;
      /** What the message blames. Left out where nothing better is known than to raise the limit. */
      readonly cause?: 'argument' | 'repetition';
      readonly steps: number;
      readonly milliseconds: number;
    }
  | { readonly kind: 'syntax'; readonly error: SourceError };

interface Exchange<Params, Result> {
  params: Params;
  result: Result;
}

/** Requests about one file. Each also carries its `uri`, and is sent as `arboricx/` and its name. */
export interface FileRequests {
  page: Exchange<ByteRange, { base64: string; spans: Span[] }>;
  rows: Exchange<{ expanded: FieldPath[]; start: number; count: number }, { total: number; rows: Row[] }>;
  /** Finds the field around a range, and its row once the fields above it are expanded too. */
  locate: Exchange<{ expanded: FieldPath[]; range: ByteRange }, { path: FieldPath; row: number } | null>;
  rowOf: Exchange<{ expanded: FieldPath[]; path: FieldPath }, number>;
  card: Exchange<{ range: ByteRange } | { path: FieldPath }, Card | null>;
  copy: Exchange<{ range: ByteRange; form: CopyForm }, { text: string } | Refusal>;
  destinations: Exchange<{ query: string; cursor: number }, Destination[] | { error: string }>;
  find: Exchange<{ query: string; from: number; step: 1 | -1 }, ByteRange | null>;
  /** Counts all matches, and gives the nearest. */
  findMatch: Exchange<{ query: Query; from: number; step: 1 | -1 }, Found | { error: string }>;
  matchesIn: Exchange<{ query: Query; range: ByteRange }, ByteRange[]>;
  part: Exchange<{ path: FieldPath }, { base64: string }>;
  extract: Exchange<
    { folder: string; overwrite: boolean },
    { written: number } | { existing: string[] } | { refused: string }
  >;

  exports: Exchange<object, ExportSummary[]>;
  /** Those that have each word of `filter` in their name. */
  exportRows: Exchange<{ filter: string; start: number; count: number }, { total: number; rows: ExportRow[] }>;
  /** Null for a damaged tree. */
  gists: Exchange<{ nodes: number[] }, (Gist | null)[]>;
  measure: Exchange<{ nodes: number[] }, (Measurement | null)[]>;
  /** `name` is the export that was chosen, of several that may be that node. */
  graph: Exchange<
    { root: { node: number; name?: string } | { resultId: string; node?: number }; open?: number[] },
    Graph
  >;
  /** The node at an offset, as an expression. */
  nodeAt: Exchange<{ offset: number }, { node: number; expression: string } | null>;
  checkExpression: Exchange<
    { expression: string; cursor: number },
    /** `parameters` are those that the export at its head still waits for. */
    {
      error?: SourceError;
      warning?: SourceError;
      completions: string[];
      replace: ByteRange;
      parameters?: readonly string[];
    }
  >;
  /** Progress is the number of steps so far. */
  evaluate: Exchange<{ expression: string; limits?: Partial<Limits> }, Evaluation>;
  trace: Exchange<{ expression: string; from: number; count: number }, TracePage | { error: SourceError }>;
  /** The steps of `trace` as the editor shows them: first how many there are and which are calls, then a range. */
  itinerary: Exchange<{ expression: string }, (StepSummary & FromInputs) | { error: SourceError }>;
  steps: Exchange<
    { expression: string; from: number; count: number },
    (StepPage & FromInputs) | { error: SourceError }
  >;
  /** Runs the expression and keeps the calls asked for. With `withProfile`, a cancelled request gives those so far. */
  calls: Exchange<CallsParams, CallsPage | { error: SourceError }>;
  /** An expression that makes the same call as the one with this id. */
  callExpression: Exchange<WatchedRun & { id: number }, ({ expression: string } & FromInputs) | Refusal>;
  /** With `isRaw`, a string comes without quotes and escapes. */
  printResult: Exchange<{ resultId: string; notation: Notation; isRaw?: boolean }, { text: string } | Refusal>;
  bundleResult: Exchange<{ resultId: string }, { base64: string }>;
  /** How an expression writes the file at this URI, in each way that gives another tree. */
  fileArgument: Exchange<{ file: string }, { reading: InputReading; expression: string }[]>;
  previewFile: Exchange<{ resultId: string; index: number }, Preview>;
  /** Why a result's files cannot be saved under their own names in any folder, if they cannot. */
  checkFileNames: Exchange<{ resultId: string }, { fault?: string }>;
  /** Writes a result's files, or `only` one of them under another name. */
  saveFiles: Exchange<
    { resultId: string; folder: string; overwrite: boolean; only?: { index: number; name: string } },
    FileRequests['extract']['result']
  >;

  /** Verifies anew, and keeps the file's diagnostics current even when it is not open. */
  verify: Exchange<object, { formatTitle: string; dialect?: Structure['dialect']; findings: readonly Finding[] }>;
  remedy: Exchange<
    { id: string },
    { offer: RemedyOffer; summary: string; changes: readonly Change[]; edit: Edit } | Refusal
  >;
  /** The same content in another dialect, or in the layout of the bundle at the URI `like`. */
  convert: Exchange<{ to: '1.0' | 'indexed' | { like: string } }, { base64: string; warnings: string[] } | Refusal>;
  listing: Exchange<object, string>;
  listingRange: Exchange<ByteRange, { start: TextPosition; end: TextPosition }>;
  listingBytes: Exchange<TextPosition, ByteRange>;
  /** What `inspect --content` prints. */
  content: Exchange<object, string>;
  /** The text form that the diff editor compares. */
  readingContent: Exchange<object, string>;
  /**
   * With `isFresh`, the libraries of the workspace are looked at again. With `node`, `holder` names the definition that
   * was read from that node, or else a smallest one that has it inside.
   */
  source: Exchange<{ isFresh?: boolean; node?: number }, SourceView & { holder?: string }>;
  strings: Exchange<{ filter: string }, StringList>;
}

export type ServerRequests = {
  [Name in keyof FileRequests]: Exchange<
    FileRequests[Name]['params'] & { uri: string; progressToken?: number },
    FileRequests[Name]['result']
  >;
} & TestRequests & {
    /** `dropped` are the exports of `replaced` that the source lacks. It is undefined if that is not a valid bundle. */
    planPack: Exchange<{ uri: string; replaced?: string }, { libraries: string[]; dropped?: string[] }>;
    /** Empty when there is no such bundle. */
    metadata: Exchange<{ uri: string }, Metadata>;
    /** What these inputs export, each with the index of its input. */
    packable: Exchange<
      { uris: string[]; unsavedTexts?: Record<string, string> },
      { exports: { name: string; input: number }[] } | { error: PackError }
    >;
    /** The last `libraries` inputs only lend names, as does what else is needed from the workspace. The metadata of the file that `replaces` names is kept. */
    pack: Exchange<
      {
        uris: string[];
        unsavedTexts?: Record<string, string>;
        limits?: Partial<Limits>;
        libraries?: number;
        /** Those to keep, in this order. All when there are none. */
        exports?: string[];
        replaces?: string;
        metadata?: MetadataChanges;
      },
      { base64: string; warnings: string[] } | { error: PackError }
    >;
  };

export interface PackError {
  message: string;
  /** The file at fault, and its index if it is one of the inputs. */
  uri?: string;
  input?: number;
  line?: number;
  column?: number;
  limit?: LimitName;
  /** The message says why the limit was reached. */
  isExplained?: boolean;
}

/** Replaces a range of bytes. */
export interface Edit extends ByteRange {
  readonly base64: string;
  /** The SHA-256 of the whole result, which shows whether the edit met the bytes it was made for. */
  readonly checksum: string;
}

export interface ServerNotifications {
  /** An editor shows this file, or this text form of one. */
  open: { uri: string; isUnsaved?: boolean };
  close: { uri: string };
  /**
   * The file's bytes have changed: in the editor if `isUnsaved`, else where it is stored. The server applies `edit` to
   * its own copy, and reads the file again if there is none or it does not fit.
   */
  changed: { uri: string; isUnsaved: boolean; edit?: Edit };
  /** A stored file or folder that the server cannot watch may have changed. */
  touched: { uri: string };
  configure: Omit<InitializationOptions, 'isExtension'>;
}

/** What is found at a path. A link is not followed. */
export type Occupant = 'file' | 'folder' | 'link' | 'other';

export interface ClientRequests {
  /** For unsaved bytes, and for files that the server cannot reach. One of more than `limit` bytes is refused unread. */
  read: Exchange<{ uri: string; isUnsaved: boolean; limit?: number } & ByteRange, { size: number; base64: string }>;
  occupant: Exchange<{ uri: string }, Occupant | null>;
  /** Writes a file, or without content makes a folder. */
  write: Exchange<{ uri: string; base64?: string }, null>;
  /** The files directly in a folder. */
  list: Exchange<{ folder: string }, string[]>;
  findBundles: Exchange<{ folder: string; limit: number }, string[]>;
  findSources: Exchange<{ folder: string; limit: number }, string[]>;
}

export interface ClientNotifications {
  state: { uri: string; state: FileState };
  progress: { token: number; value: number };
  testResult: { run: number; result: TestResult };
}

export function methodOf(
  name: keyof (ServerRequests & ServerNotifications & ClientRequests & ClientNotifications),
): string {
  return `arboricx/${name}`;
}
