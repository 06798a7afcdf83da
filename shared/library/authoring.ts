// Each loads its code when it is first called, so that a page which only runs programs does without.
import { sha256 } from '#sha256';
import { placesByDefault } from '../inspection/structure';
import type { InputError } from '../program/file';
import { isLamb, namespaceOf } from '../languages/lamb/paths';
import type { AnyInput } from '../program/input';
import { ArgumentError, InvalidBundleError, LimitError, SourceError, UnknownExportError } from './errors';
import { bytesOf, limitsOf } from './options';
import { validBundle } from './program';
import type { Bytes, Comparison, DecompileOptions, Files, Packed, PackOptions, Repaired } from './types';

const NARROWEST = 20;

/** Makes a bundle of sources and other bundles, as `arboricx pack` does. */
export async function pack(files: Files, options: PackOptions = {}): Promise<Packed> {
  const { exports, metadata, signal } = options;
  const libraries = inputsOf(options.with ?? {}, 'modules');
  const inputs = [...inputsOf(files, 'inputs'), ...libraries];
  const order = { exports, metadata, signal, libraries: libraries.length, limits: limitsOf(options) };
  const packed = await (await import('../program/pack')).pack(inputs, order, { sha256 });
  if (!('error' in packed)) return packed;
  throw sourceError(packed.error, inputs);
}

/** @internal */
export function sourceError({ message, input, line, column, limit }: InputError, inputs: readonly AnyInput[]): Error {
  const file = input === undefined ? undefined : inputs[input]!.name;
  const text = file === undefined ? message : `${[file, line, column].filter(Boolean).join(':')}: ${message}`;
  return limit ? new LimitError(text, limit) : new SourceError(text, file, line, column);
}

/** @internal */
export function inputsOf(files: Files, group: string): AnyInput[] {
  if (Object.prototype.toString.call(files) !== '[object Object]')
    throw new ArgumentError("Expected the files by their names, as in { 'main.tree': text }.");
  return Object.entries(files).map(([name, content]) => ({
    name,
    group,
    ...(isLamb(name)
      ? { home: '', namespace: namespaceOf(name.split(/[/\\]/).slice(0, -1)) }
      : { home: name.replace(/[^/\\]*$/, '') }),
    bytes: typeof content === 'string' ? new TextEncoder().encode(content) : bytesOf(content),
  }));
}

/** Reads a bundle back as `.tree` source, as `arboricx source` does. */
export async function decompile(bytes: Bytes, options: DecompileOptions = {}): Promise<string> {
  const { exports, exact, width } = options;
  const lenders = inputsOf(options.with ?? {}, 'modules');
  if (width !== undefined && !(width >= NARROWEST)) throw new ArgumentError(`width must be at least ${NARROWEST}.`);
  const { programs } = await validBundle(bytes);
  const { noSuchExport, programOfBundle } = await import('../program/program');
  const placeOf = (name: string) => {
    const place = programs.exports.findIndex((found) => found.name === name);
    if (place < 0) throw new UnknownExportError(`There is ${noSuchExport(name, programOfBundle(programs))}`, name);
    return place;
  };
  const shown = exports?.length ? exports.map(placeOf) : placesByDefault(programs);
  const decompiler = await import('../program/decompile');
  const libraries = await decompiler.libraryFunctionsOf(lenders, { sha256 });
  try {
    return decompiler.decompile(programs, { shown, exact, width, libraries }).text;
  } catch (error) {
    throw error instanceof decompiler.TooLargeToDecompile ? new LimitError(error.message, 'size') : error;
  }
}

/** What `arboricx diff --json` gives for two bundles. */
export async function diff(before: Bytes, after: Bytes): Promise<Comparison> {
  const [first, second] = [await validBundle(before), await validBundle(after)];
  return (await import('../program/compare')).compareBundles(first, second);
}

/** The bundle as it was before some damage. Rejects with an `InvalidBundleError` unless its own digests prove the repair. */
export async function repair(bytes: Bytes): Promise<Repaired> {
  const given = bytesOf(bytes);
  const invalid: unknown = await validBundle(given).catch((error: unknown) => error);
  if (!(invalid instanceof Error)) return { bytes: given.slice(), changes: [] };
  if (!(invalid instanceof InvalidBundleError)) throw invalid;
  const { remedies } = await import('../formats/arboricx/remedies');
  const outcome = await remedies.find(({ kind }) => kind === 'repair')!.apply(given, { sha256 });
  if (outcome.done) return { bytes: outcome.bytes, changes: outcome.changes };
  throw new InvalidBundleError(outcome.reason, invalid.findings);
}
