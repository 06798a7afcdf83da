// The library's plain types. They name nothing of the core, so that the core can change and they stay.

/** The content of a file. */
export type Bytes = Uint8Array | ArrayBuffer;

/** How to read a result. `['nat']` is a list of numbers. */
export type Shape = 'bool' | 'nat' | 'string' | 'bytes' | 'files' | readonly [Shape];

/** A file that a program gave. Its name is as the program spelled it, and is not safe to use as a path. */
export interface ResultFile {
  readonly name: string;
  readonly mediaType: string;
  readonly content: Uint8Array;
}

interface PlainValues {
  bool: boolean;
  nat: bigint;
  string: string;
  bytes: Uint8Array;
  files: ResultFile[];
}

export type ValueOf<S extends Shape> = S extends keyof PlainValues
  ? PlainValues[S]
  : S extends readonly [infer Item extends Shape]
    ? Shape extends Item
      ? unknown[]
      : ValueOf<Item>[]
    : never;

export interface RunOptions {
  /** Stops the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Two thousand million unless given. */
  readonly maxSteps?: number;
  /** 1,024 unless given. */
  readonly maxMemoryMiB?: number;
  /** No limit unless given. */
  readonly timeoutSeconds?: number;
}

export interface CallsOptions extends RunOptions {
  /** How many levels of calls to give. 3 unless given. */
  readonly depth?: number;
  /** Lists every call of this function instead. */
  readonly of?: string;
}

export interface WatchedRun {
  /** By the plain rules. */
  readonly steps: number;
  /** Why the run is incomplete, if it is. */
  readonly stopped?: 'maxSteps' | 'maxMemoryMiB' | 'timeoutSeconds' | 'cancelled';
}

/** Its values are text, cut to fit, with `_` for what the run never needed. */
export interface Call {
  readonly name: string;
  /** Empty where they have no names. */
  readonly parameters: readonly string[];
  readonly arguments: readonly string[];
  readonly result: string;
  /** The first value for which a case in its own code had no arm. */
  readonly unmatched?: string;
  /** With those of the calls within it. This and the next two are left out with `of`. */
  readonly steps?: number;
  /** How many calls it made itself, of which `calls` has those within the depth. */
  readonly callCount?: number;
  readonly calls?: readonly Call[];
}

export interface Calls extends WatchedRun {
  readonly calls: readonly Call[];
}

export interface Profile extends WatchedRun {
  readonly functions: readonly {
    readonly name: string;
    readonly calls: number;
    readonly self: number;
    readonly total: number;
  }[];
}

export interface Place {
  readonly offset: number;
  readonly length: number;
}

export interface Finding extends Place {
  readonly code: string;
  readonly severity: 'error' | 'warning' | 'info';
  readonly message: string;
  /** The bytes that a field should have. */
  readonly fix?: Place & { readonly title: string; readonly hex: string };
}

/** A mistake that the file's writer makes throughout. */
export interface Cause extends Place {
  readonly code: string;
  readonly message: string;
  /** The file has no hash to prove it by. */
  readonly likely?: true;
}

export interface Report {
  /** The `fileName` that was given, if any. */
  readonly file?: string;
  readonly format: string;
  readonly dialect: string | null;
  /** Of a whole indexed bundle. */
  readonly sha256?: string;
  readonly valid: boolean;
  readonly causes: readonly Cause[];
  readonly diagnostics: readonly Finding[];
}

export interface VerifyOptions {
  /** Tells the format of a file whose content does not. */
  readonly fileName?: string;
  /** The content of a key file, to check the signatures of an .escx package with. */
  readonly publicKey?: Bytes;
}

/** Sources and bundles by their file names, whose endings tell the notation. */
export type Files = Readonly<Record<string, string | Bytes>>;

export interface PackOptions extends RunOptions {
  /** The exports to keep, the default first. `*` stands for any text. All of them unless given. */
  readonly exports?: readonly string[];
  /** Files that lend their names and export nothing themselves. */
  readonly with?: Files;
  readonly metadata?: Partial<Record<'package' | 'version' | 'description' | 'license' | 'createdBy', string>>;
}

export interface Packed {
  readonly bytes: Uint8Array;
  readonly exports: string[];
  readonly warnings: string[];
}

export interface DecompileOptions {
  /** The exports to show. All of them unless given. */
  readonly exports?: readonly string[];
  /** Libraries, whose names are used for the trees that they export. */
  readonly with?: Files;
  /** Whether every definition must pack to the very same tree. */
  readonly exact?: boolean;
  /** The longest line, in characters. */
  readonly width?: number;
}

export interface Comparison {
  same: boolean;
  exports: {
    added: { name: string; hash: string }[];
    removed: { name: string; hash: string }[];
    renamed: { from: string; to: string; hash: string }[];
    changed: {
      name: string;
      before: string;
      after: string;
      /** Whether `differences` has them all. */
      complete: boolean;
      differences: readonly {
        path: string;
        depth: number;
        before: string;
        after: string;
        within?: { before: string; after: string };
      }[];
    }[];
    unchanged: number;
  };
  metadata: { field: string; before: string | null; after: string | null }[];
  nodes: { shared: number; added: number; removed: number };
}

export interface Repaired {
  readonly bytes: Uint8Array;
  /** Empty for a bundle that was valid. */
  readonly changes: readonly (Place & { readonly message: string })[];
}
