// Functions rather than methods, so that a bundler leaves them out of a page that only runs programs.
import { sha256 } from '#sha256';
import { apply, type Term } from '../calculus/term';
import type { Program as CoreProgram } from '../program/program';
import { termsOf } from './arguments';
import { inputsOf, sourceError } from './authoring';
import { ArgumentError, UnknownExportError } from './errors';
import { limitsOf } from './options';
import { Program, type Argument } from './program';
import type { Calls, CallsOptions, Files, Profile, RunOptions } from './types';

const DEFAULT_DEPTH = 3;

/** What `arboricx calls --json` gives. Of `Files`, the first is run and the others lend it their names. */
export async function calls(
  program: Program | Files,
  name: string,
  args: readonly Argument[] = [],
  options: CallsOptions = {},
): Promise<Calls> {
  const { depth = DEFAULT_DEPTH, of, signal } = options;
  if (!(depth >= 1)) throw new ArgumentError('depth must be at least 1.');
  const watch = { limits: limitsOf(options), signal };
  const core = await import('../program/calls');
  const watched = await core.watch(...(await callIn(program, name, args)), { preferred: [of, name] });
  if (of === undefined) return core.treeData((await core.callTree(watched.subject, { depth }, watch)).tree);
  const refusal = core.whyNoFunction(watched, of);
  if (refusal) throw new UnknownExportError(`There is ${refusal}`, of);
  const listed: Calls['calls'][number][] = [];
  const outcome = await core.eachCallOf(watched.subject, of, watch, (call) => listed.push(core.callData(call)));
  return { ...core.runData(outcome), calls: listed };
}

/** What `arboricx profile --json` gives. */
export async function profile(
  program: Program | Files,
  name: string,
  args: readonly Argument[] = [],
  options: RunOptions = {},
): Promise<Profile> {
  const watch = { limits: limitsOf(options), signal: options.signal };
  const core = await import('../program/calls');
  const { subject } = await core.watch(...(await callIn(program, name, args)), { preferred: [name] });
  return core.profileData(await core.profile(subject, watch));
}

async function callIn(given: Program | Files, name: string, args: readonly Argument[]): Promise<[CoreProgram, Term]> {
  if (given instanceof Program) return given.coreCall(name, args);
  const inputs = inputsOf(given, 'inputs');
  if (inputs.length === 0 || typeof name !== 'string')
    throw new ArgumentError('Expected at least one file, and a name.');
  const opened = await (await import('../program/open')).openProgram(inputs, { sha256 });
  if ('error' in opened) throw sourceError(opened.error, inputs);
  const { program } = opened;
  const { noSuchExport } = await import('../program/program');
  const found = program.find(name);
  if (!found) throw new UnknownExportError(`There is ${noSuchExport(name, program)}`, name);
  if ('refusal' in found) throw sourceError(found.error ?? { message: found.refusal }, inputs);
  return [program, termsOf(args).reduce(apply, found.term)];
}
