import { hexByte } from '../../../../bytes/hex';
import { memoryBeside, viewOf } from '../../../../bytes/memory';
import { counted, grouped } from '../../../../bytes/quantity';
import { between, endOf } from '../../../../bytes/range';
import type { Findings } from '../../codes';
import { HASH_SIZE, NODE_COUNT_SIZE, NODE_HEAD_SIZE, NODE_KINDS } from '../../constants';
import type { Section } from '../../container/read';
import { payloadSize } from '../../node-hash';

/** The values of a node's status. */
export const SOUND = 0;
export const MALFORMED = 1;
export const WRONG_HASH = 2;

export interface Entries {
  /** Where each entry starts, and last where the final one ends. */
  readonly starts: Uint32Array;
  readonly status: Uint8Array;
}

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
  const declaredCount = view.getBigUint64(data.offset);
  const declared = Number(declaredCount);
  let count = 0;
  let at = data.offset + NODE_COUNT_SIZE;
  while (at + NODE_HEAD_SIZE <= end) {
    let next = wellFormedEnd(view, at, end);
    if (next > end) break;
    if (next === 0) {
      if (count >= declared || (isCut && at + NODE_HEAD_SIZE === end)) break;
      next = malformedEnd(view, at, end);
      status[count] = MALFORMED;
      reportMalformed(view, count, at, next, findings);
    }
    starts[count++] = at;
    at = next;
  }
  starts[count] = at;

  if (count < declared && !isCut) {
    const rest = at < end ? `, and ${counted(end - at, 'byte')} of another` : '';
    const message = `The node count is ${grouped(declaredCount)}, but the section holds ${counted(count, 'whole entry', 'whole entries')}${rest}.`;
    findings.add(
      'nodes-truncated',
      at < end ? between(at, end) : { offset: data.offset, length: NODE_COUNT_SIZE },
      message,
    );
  } else if (count >= declared && starts[declared]! < end && !isCut) {
    const extra = between(starts[declared]!, end);
    const hint =
      count > declared
        ? ` They hold ${counted(count - declared, 'more entry', 'more entries')}: should the count be ${grouped(count)}?`
        : '';
    findings.add(
      'nodes-trailing-bytes',
      extra,
      `The nodes section goes on for ${counted(extra.length, 'byte')} after the ${grouped(declared)} entries that it declares.${hint}`,
    );
  }
  return { starts: starts.subarray(0, count + 1), status: status.subarray(0, count) };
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

function reportMalformed(view: DataView, node: number, at: number, next: number, findings: Findings): void {
  const payload = at + NODE_HEAD_SIZE;
  const length = view.getUint32(at + HASH_SIZE);
  const lengthField = { offset: at + HASH_SIZE, length: 4 };
  if (next === payload) {
    findings.add(
      'node-bad-length',
      lengthField,
      () =>
        `Node ${node} has no payload, and a payload length of ${grouped(length)}; expected 1 (leaf), 33 (stem) or 65 (fork) bytes.`,
    );
    return;
  }
  const type = view.getUint8(payload);
  const kind = NODE_KINDS[type];
  if (kind) {
    findings.add(
      'node-bad-length',
      lengthField,
      () =>
        `Node ${node} has a payload length of ${grouped(length)}, but its type is ${kind}, which takes ${payloadSize(type)}.`,
    );
  } else {
    findings.add(
      'node-unknown-type',
      { offset: payload, length: 1 },
      () => `Node ${node} has the type byte ${hexByte(type)}; expected 00 (leaf), 01 (stem) or 02 (fork).`,
    );
  }
}
