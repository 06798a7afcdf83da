import type { ResultTree } from '../../../shared/program/result';
import type { Snapshot } from './snapshot';

const KEPT_RESULTS = 8;
/** A graph asks for its result again at each click, however many evaluations later. Each editor of a file has one. */
const KEPT_DRAWN_RESULTS = 4;

/** Keyed by the bytes they were computed from, so they go when those do. */
type Results = WeakMap<Uint8Array, Map<string, ResultTree>>;
const latest: Results = new WeakMap();
const drawn: Results = new WeakMap();

export function keepResult({ bytes }: Snapshot, result: ResultTree): string {
  const id = crypto.randomUUID();
  add(latest, bytes, id, result, KEPT_RESULTS);
  return id;
}

export function resultOf({ bytes }: Snapshot, id: string): ResultTree {
  const result = latest.get(bytes)?.get(id) ?? drawn.get(bytes)?.get(id);
  if (!result) throw new Error('That result is no longer kept. Evaluate the expression again.');
  return result;
}

export function resultToDraw(snapshot: Snapshot, id: string): ResultTree {
  const result = resultOf(snapshot, id);
  add(drawn, snapshot.bytes, id, result, KEPT_DRAWN_RESULTS);
  return result;
}

function add(results: Results, bytes: Uint8Array, id: string, result: ResultTree, most: number): void {
  const earlier = [...(results.get(bytes) ?? [])].filter(([other]) => other !== id).slice(1 - most);
  results.set(bytes, new Map([...earlier, [id, result]]));
}
