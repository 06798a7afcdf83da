import type { ResultTree } from '../../../shared/program/result';
import type { Snapshot } from './snapshot';

const KEPT_RESULTS = 8;

/** Keyed by the bytes they were computed from, so they go when those do. */
const resultsByContent = new WeakMap<Uint8Array, Map<string, ResultTree>>();

export function keepResult({ bytes }: Snapshot, result: ResultTree): string {
  const id = crypto.randomUUID();
  const earlier = [...(resultsByContent.get(bytes) ?? [])].slice(1 - KEPT_RESULTS);
  resultsByContent.set(bytes, new Map([...earlier, [id, result]]));
  return id;
}

export function resultOf({ bytes }: Snapshot, id: string): ResultTree {
  const result = resultsByContent.get(bytes)?.get(id);
  if (!result) throw new Error('That result is no longer kept. Evaluate the expression again.');
  return result;
}
