import { memoryBeside, viewOf } from '../../../../bytes/memory';
import { counted } from '../../../../bytes/quantity';
import { endOf } from '../../../../bytes/range';
import type { Findings } from '../../codes';
import { HASH_SIZE, NODE_COUNT_SIZE, NODE_HEAD_SIZE } from '../../constants';
import type { Section } from '../../container/model';
import { payloadSize } from '../../node-hash';
import { checkCount, reportMalformed } from '../entry-faults';
import { MALFORMED, type Entries } from '../table';

export const ENTRY_SHAPE = { headSize: NODE_HEAD_SIZE, referenceSize: HASH_SIZE };

/** Finds the entries of the nodes section, getting back in step after a malformed one. */
export function scanEntries(bytes: Uint8Array, { data, isCut }: Section, findings: Findings): Entries {
  const end = endOf(data);
  const capacity = Math.floor(data.length / NODE_HEAD_SIZE);
  // Sized for the worst case; the pages past the real count are never touched, so they cost nothing.
  const starts = new Uint32Array(memoryBeside(bytes, 4 * (capacity + 1)));
  const status = new Uint8Array(memoryBeside(bytes, capacity));
  if (data.length < NODE_COUNT_SIZE) {
    if (!isCut)
      findings.add(
        'nodes-truncated',
        data,
        `The nodes section has ${counted(data.length, 'byte')}; its count alone needs ${NODE_COUNT_SIZE}.`,
      );
    return { starts: starts.fill(data.offset), status };
  }
  const view = viewOf(bytes);
  const stored = { offset: data.offset, length: NODE_COUNT_SIZE, value: view.getBigUint64(data.offset) };
  const declared = Number(stored.value);
  let count = 0;
  let at = data.offset + NODE_COUNT_SIZE;
  while (at + NODE_HEAD_SIZE <= end) {
    let next = wellFormedEnd(view, at, end);
    if (next > end) break;
    if (next === 0) {
      if (count >= declared || (isCut && at + NODE_HEAD_SIZE === end)) break;
      next = malformedEnd(view, at, end);
      status[count] = MALFORMED;
      reportMalformed(view, ENTRY_SHAPE, count, [at, next], findings);
    }
    starts[count++] = at;
    at = next;
  }
  starts[count] = at;

  const entries = { starts: starts.subarray(0, count + 1), status: status.subarray(0, count) };
  if (!isCut) checkCount(stored, entries, end, findings);
  return entries;
}

/** Where the entry ends if its length and type agree, else 0. */
function wellFormedEnd(view: DataView, at: number, end: number): number {
  const payload = at + NODE_HEAD_SIZE;
  if (payload >= end) return 0;
  const type = view.getUint8(payload);
  const length = view.getUint32(at + HASH_SIZE);
  return type <= 2 && length === payloadSize(type) ? payload + length : 0;
}

/** Trusts the type or the length, whichever leads to a next entry; failing both, looks for one. */
function malformedEnd(view: DataView, at: number, end: number): number {
  const payload = at + NODE_HEAD_SIZE;
  const isBoundary = (offset: number) => offset === end || wellFormedEnd(view, offset, end) > 0;
  // The type goes first: a wrong one never leads to an entry, but a wrong length may, far beyond the next.
  const type = payload < end ? view.getUint8(payload) : 0;
  if (type <= 2 && isBoundary(payload + payloadSize(type))) return payload + payloadSize(type);
  const byLength = payload + view.getUint32(at + HASH_SIZE);
  if (isBoundary(byLength)) return byLength;
  let next = payload;
  while (!isBoundary(next)) next++;
  return next;
}
