import type { CallQuery, CallTree } from '../calculus/calls/call-tree';
import type { Profile } from '../calculus/calls/profile';
import type { Limits } from '../calculus/limits';

export type { CallNode } from '../calculus/calls/call-tree';
export type { Profile, StackCost } from '../calculus/calls/profile';

export interface WatchedRun {
  readonly expression: string;
  readonly limits?: Partial<Limits>;
  /** Where an earlier run of the expression stopped, so that this one sees the same. */
  readonly stopAt?: number;
}

export interface CallsParams extends WatchedRun, CallQuery {
  readonly withProfile?: boolean;
}

/** Where a function is defined. Lines and columns count from 0, and a bundle has none. */
export interface DefinitionPlace {
  readonly uri: string;
  readonly name: string;
  readonly line?: number;
  readonly column?: number;
  /** Of a bundle's helper, to which the source view may give a library's name. */
  readonly node?: number;
}

export interface CallsPage extends CallTree, FromInputs {
  readonly profile?: Profile;
  /** With the profile: by `definition`, for the functions that took part. */
  readonly places?: Readonly<Record<number, DefinitionPlace>>;
  /** Why the run is incomplete, if it reached a limit. */
  readonly limit?: string;
  /** Present when the function at the head has another number of parameters than it was given. */
  readonly note?: string;
}

export interface FromInputs {
  /** Differs between two answers if a file that the expression mentions has changed between them. */
  readonly inputs: string;
}
