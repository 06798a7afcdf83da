import type { ByteRange } from '../../shared/bytes/range';
import { countMatches } from '../../shared/inspection/matches';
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

export function count({ bytes, pattern }: { bytes: Uint8Array; pattern: Pattern }): Uint32Array {
  return countMatches(bytes, pattern);
}
