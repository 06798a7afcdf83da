const YEAR_10000 = 253_402_300_800_000n;

/** Milliseconds since 1970 as "2026-05-07 14:03:09 UTC", with a fraction where there is one. */
export function utcTime(milliseconds: bigint): string {
  if (milliseconds >= YEAR_10000) return 'after the year 9999';
  return new Date(Number(milliseconds))
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z/, ' UTC');
}
