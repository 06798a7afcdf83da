import { DEFAULT_LIMITS } from '../../shared/calculus/limits';
import { pack, type Conversion } from '../../shared/program/pack';
import type { PackInput } from '../../shared/program/input';
import type { JobContext } from './job-context';

export function convert(
  { input, like }: { input: PackInput; like: PackInput | Conversion },
  { sha256 }: JobContext,
): ReturnType<typeof pack> {
  return pack([input], { like, limits: DEFAULT_LIMITS }, { sha256 });
}
