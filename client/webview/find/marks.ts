import { useMemo } from 'preact/hooks';
import { endOf, type ByteRange } from '../../../shared/bytes/range';
import { useRequest } from '../parts/use-request';
import { query } from './search';

/** The offsets in a range that belong to a match of the Find bar. */
export function useMatched(range: ByteRange | undefined): ReadonlySet<number> | undefined {
  const sought = query.value;
  const { result } = useRequest(
    'matchesIn',
    sought && range && { query: sought, range: { offset: range.offset, length: range.length } },
  );
  return useMemo(() => {
    if (!result) return undefined;
    const matched = new Set<number>();
    let covered = 0;
    for (const match of result.toSorted((a, b) => a.offset - b.offset))
      for (covered = Math.max(covered, match.offset); covered < endOf(match); covered++) matched.add(covered);
    return matched;
  }, [result]);
}
