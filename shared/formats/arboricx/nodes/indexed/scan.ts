import { memoryBeside, viewOf } from '../../../../bytes/memory';
import { grouped } from '../../../../bytes/quantity';
import { endOf } from '../../../../bytes/range';
import { NONE, UNKNOWN } from '../../../../calculus/dag';
import type { Findings } from '../../codes';
import { NODE_KINDS } from '../../constants';
import type { Section } from '../../container/model';
import { MAX_INDEXED_NODES } from '../../limits';
import { checkCount, reportMalformed } from '../entry-faults';
import { childRole, MALFORMED, type NodeIndex } from '../table';
import { INDEX_SIZE, payloadSize, readCount, RECORD_HEAD_SIZE, recordSize, startsRecord } from './records';

export const RECORD_SHAPE = { headSize: RECORD_HEAD_SIZE, referenceSize: INDEX_SIZE };
/** Small numbers easily pass for a record, so a guess at where one starts must hold for several. */
const RECORDS_FOLLOWED = 3;

export interface Scanned extends Omit<NodeIndex, 'dag'> {
  /** False when the records could not be followed to the end, so that an index past the last says nothing. */
  readonly isWhole: boolean;
}

/** Reads the records in one pass. A child that does not come before its parent is UNKNOWN, so there are no cycles. */
export function scanRecords(
  bytes: Uint8Array,
  { data, isCut }: Section,
  countSize: number,
  findings: Findings,
): Scanned {
  const view = viewOf(bytes);
  const end = endOf(data);
  const stored = { offset: data.offset, length: countSize, value: readCount(view, data.offset, countSize) };
  const declared = Number(stored.value);
  // Sized for the worst case; the pages past the real count are never touched, so they cost nothing.
  const capacity = Math.min(Math.floor(data.length / RECORD_HEAD_SIZE), MAX_INDEXED_NODES);
  const starts = new Uint32Array(memoryBeside(bytes, 4 * (capacity + 1)));
  const status = new Uint8Array(memoryBeside(bytes, capacity));
  const left = new Int32Array(memoryBeside(bytes, 4 * capacity));
  const right = new Int32Array(memoryBeside(bytes, 4 * capacity));

  const childAt = (offset: number, node: number, type: number, side: number): number => {
    const child = view.getUint32(offset);
    if (child < node) return child;
    reportChild(offset, node, child, declared, childRole(NODE_KINDS[type], side), findings);
    return UNKNOWN;
  };

  let [count, at, isLost] = [0, endOf(stored), false];
  for (; at + recordSize(0) <= end && count < capacity && !isLost; count++) {
    const payload = at + RECORD_HEAD_SIZE;
    const type = bytes[payload]!;
    starts[count] = at;
    if (type <= 2 && view.getUint32(at) === payloadSize(type)) {
      if (at + recordSize(type) > end) break;
      left[count] = type > 0 ? childAt(payload + 1, count, type, 0) : NONE;
      right[count] = type > 1 ? childAt(payload + 1 + INDEX_SIZE, count, type, 1) : NONE;
      at += recordSize(type);
      continue;
    }
    if (count >= declared) break;
    const next = malformedEnd(view, at, end);
    // Without knowing where this record ends, we could not number those after it.
    isLost = next === undefined;
    reportMalformed(view, RECORD_SHAPE, count, [at, next ?? Infinity], findings);
    status[count] = MALFORMED;
    left[count] = right[count] = UNKNOWN;
    at = next ?? payload + 1;
  }
  starts[count] = at;

  const entries = { starts: starts.subarray(0, count + 1), status: status.subarray(0, count) };
  const isTooLong = count === MAX_INDEXED_NODES && at < end;
  if (isTooLong) reportTooMany(data.offset, countSize, findings);
  else if (!isCut && !isLost) checkCount(stored, entries, end, findings);
  const links = { left: left.subarray(0, count), right: right.subarray(0, count) };
  return { ...entries, links, isWhole: !isCut && !isLost && !isTooLong && (at === end || count >= declared) };
}

function reportTooMany(offset: number, length: number, findings: Findings): void {
  const message = `The bundle has more than ${grouped(MAX_INDEXED_NODES)} nodes, which is the limit.`;
  findings.add('limit-exceeded', { offset, length }, message);
}

function reportChild(
  offset: number,
  node: number,
  child: number,
  count: number,
  role: string,
  findings: Findings,
): void {
  findings.add(child < count ? 'child-not-earlier' : 'child-missing', { offset, length: INDEX_SIZE }, () => {
    const which = child === node ? 'that node itself' : `index ${child}`;
    const fault = child < count ? '' : `, past the last node (${count - 1})`;
    const expected = node === 0 ? 'the first node can only be a leaf' : `expected an earlier node, below ${node}`;
    return `The ${role} of node ${node} is ${which}${fault}; ${expected}.`;
  });
}

/** Trusts the type or the length, whichever leads on to more records. */
function malformedEnd(view: DataView, at: number, end: number): number | undefined {
  const payload = at + RECORD_HEAD_SIZE;
  const type = view.getUint8(payload);
  const length = view.getUint32(at);
  const followed = (start: number): number => {
    let count = 0;
    for (let next = start; count < RECORDS_FOLLOWED; count++) {
      if (next === end) return RECORDS_FOLLOWED;
      if (!startsRecord(view, next, end)) break;
      next += RECORD_HEAD_SIZE + view.getUint32(next);
    }
    return count;
  };
  // Any other wrong length may well lead to a record, but by passing over some.
  const isPossible = length <= payloadSize(2) || type > 2;
  return [...(type <= 2 ? [at + recordSize(type)] : []), ...(isPossible ? [payload + length] : [])]
    .filter((next) => followed(next) > 0)
    .sort((a, b) => followed(b) - followed(a))[0];
}
