import type { Programs } from '../../../inspection/structure';

/** The places of all exports, the default first. */
export function placesByDefault({ exports, defaultExport }: Programs): number[] {
  const first = defaultExport ? exports.indexOf(defaultExport) : 0;
  return [...exports.keys()].sort((a, b) => Number(b === first) - Number(a === first));
}
