import { DEFAULT_LIMITS } from '../../shared/calculus/limits';
import { pack, type Conversion, type Model } from '../../shared/program/pack';
import type { ProgramInput } from '../../shared/program/input';
import type { JobContext } from './job-context';

export function convert(
  { input, like }: { input: ProgramInput; like: Model | Conversion },
  { sha256 }: JobContext,
): ReturnType<typeof pack> {
  return pack([input], { like, limits: DEFAULT_LIMITS }, { sha256 });
}
