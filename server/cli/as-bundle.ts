import type { Limits } from '../../shared/calculus/limits';
import type { Programs } from '../../shared/inspection/structure';
import type { Bundle } from '../../shared/program/bundles';
import { isSource, type ProgramInput } from '../../shared/program/input';
import { pack } from '../../shared/program/pack';
import { nativeSha256 } from '../node/sha256';
import { inputFailure, printWarnings, reserveOf, type Modules } from './any-input';
import { validBundle } from './input';

/** A bundle as it is, or what a source packs to. Of a source, only `exports` are evaluated if there are any. */
export async function bundleOf(
  input: ProgramInput,
  modules: Modules,
  limits: Limits,
  exports: readonly string[] = [],
): Promise<Bundle & { programs: Programs }> {
  if (!isSource(input)) return validBundle(input.name, input.bytes);
  const inputs = [await modules.place(input), ...modules.inputs];
  const options = { limits, exports, libraries: modules.inputs.length, reserve: reserveOf(modules.bundles, inputs) };
  const packed = await pack(inputs, options, { sha256: nativeSha256 });
  if ('error' in packed) throw inputFailure(packed.error, inputs);
  printWarnings(packed.warnings);
  return validBundle(input.name, packed.bytes);
}
