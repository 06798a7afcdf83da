import type { ByteRange } from '../../shared/bytes/range';
import { findPattern, type Pattern } from '../../shared/inspection/pattern';

export function find({
  bytes,
  pattern,
  from,
  step,
}: {
  bytes: Uint8Array;
  pattern: Pattern;
  from: number;
  step: 1 | -1;
}): ByteRange | undefined {
  return findPattern(bytes, pattern, from, step);
}
