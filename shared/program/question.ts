// How a program and an expression about it reach a worker, and become a term there.
import { toHex } from '../bytes/hex';
import { treeTerm } from '../calculus/term';
import { inputTree, type InputReading } from '../calculus/values/input';
import { assembleBundle } from '../formats/arboricx/bundle';
import type { BundleIndex } from '../formats/arboricx/verify';
import type { Host } from '../formats/format';
import type { Programs } from '../inspection/structure';
import type { Compiled } from '../languages/tree/syntax';
import { programsOfDraft, type DraftValues } from './draft';
import type { AnyInput } from './input';
import { LinkedProgram } from './linked-program';
import { readFiles } from './open';
import { programOfBundle, type Program } from './program';

/** As plain data: a verified bundle, which costs no copy if it is large, or a source and the files that it needs. */
export type StoredProgram =
  | { readonly bytes: Uint8Array; readonly index: unknown }
  | { readonly inputs: readonly AnyInput[]; readonly uris: readonly string[]; readonly values: DraftValues };

/** A file that an expression mentions. */
export interface FileArgument {
  /** The name by which it does. */
  readonly name: string;
  /** Printable. */
  readonly fileName: string;
  readonly reading: InputReading;
  readonly bytes: Uint8Array;
}

export interface Question {
  readonly stored: StoredProgram;
  readonly expression: string;
  readonly files: readonly FileArgument[];
}

interface Reopened {
  readonly program: Program;
  /** The trees that have names and hashes. */
  readonly programs: Programs;
  readonly isFromTricu: boolean;
}

/**
 * Throws for a file that cannot be read as the expression asks. The exports of a source stand for their values where
 * those are known, as in its bundle, unless it is wanted `asWritten`.
 */
export async function openQuestion(
  { stored, expression, files }: Question,
  { sha256 }: Pick<Host, 'sha256'>,
  { asWritten = false } = {},
): Promise<Reopened & { readonly compiled: Compiled }> {
  const reopened = await reopen(stored, { sha256 }, asWritten);
  const compiled = reopened.program.compile(expression, (name) => {
    const file = files.find((candidate) => candidate.name === name);
    const tree = file && inputTree(file.fileName, file.bytes, file.reading);
    if (tree && 'refusal' in tree) throw new Error(tree.refusal);
    return tree && treeTerm(tree);
  });
  return { ...reopened, compiled };
}

/** Differs between two questions about an expression if a file that it mentions has changed. */
export function fingerprintOfFiles({ files }: Question, { sha256 }: Pick<Host, 'sha256'>): string {
  return files.map(({ bytes }) => toHex(sha256.digest(bytes))).join();
}

async function reopen(stored: StoredProgram, host: Host, asWritten: boolean): Promise<Reopened> {
  if ('bytes' in stored) {
    const { programs, dialect } = assembleBundle(stored.bytes, stored.index as BundleIndex, host);
    return { program: programOfBundle(programs!), programs: programs!, isFromTricu: !dialect.id.startsWith('1.0') };
  }
  const programs = programsOfDraft(stored.values, host.sha256);
  const lenders = await readFiles(stored.inputs, 1, host);
  return {
    program: new LinkedProgram(lenders, asWritten ? undefined : stored.values, programs),
    programs,
    isFromTricu: false,
  };
}
