import { hexByte } from '../../../bytes/hex';
import { counted, grouped } from '../../../bytes/quantity';
import { between, endOf, type Located } from '../../../bytes/range';
import { numberFix } from '../../../inspection/fix';
import type { Findings } from '../codes';
import { NODE_KINDS } from '../constants';
import type { Entries, EntryShape } from './table';

/** Reports an entry from `at` to `next` whose length and type disagree. Its size says which of them is right. */
export function reportMalformed(
  view: DataView,
  { headSize, referenceSize }: EntryShape,
  node: number,
  [at, next]: [number, number],
  findings: Findings,
): void {
  const payload = at + headSize;
  const lengthField = { offset: payload - 4, length: 4 };
  const typeField = { offset: payload, length: 1 };
  const length = view.getUint32(lengthField.offset);
  const sizeOf = (type: number) => 1 + type * referenceSize;
  if (next === payload) {
    const message = () =>
      `Node ${node} has no payload, and a payload length of ${grouped(length)}; expected 1 (leaf), ${sizeOf(1)} (stem) or ${sizeOf(2)} (fork) bytes.`;
    findings.add('node-bad-length', lengthField, message);
    return;
  }
  const type = view.getUint8(payload);
  const kind = NODE_KINDS[type];
  const fix = () => {
    const fitting = NODE_KINDS.findIndex((_, other) => sizeOf(other) === next - payload);
    if (fitting === type) return numberFix(lengthField, 'length', sizeOf(type));
    return fitting >= 0 && length === sizeOf(fitting) ? numberFix(typeField, 'type', fitting) : undefined;
  };
  if (kind) {
    const message = () =>
      `Node ${node} has a payload length of ${grouped(length)}, but its type is ${kind}, which takes ${sizeOf(type)}.`;
    findings.add('node-bad-length', lengthField, message, fix);
  } else {
    const message = () =>
      `Node ${node} has the type byte ${hexByte(type)}; expected 00 (leaf), 01 (stem) or 02 (fork).`;
    findings.add('node-unknown-type', typeField, message, fix);
  }
}

/** Holds the declared count against the entries that were found in a section that ends at `end`. */
export function checkCount(
  stored: Located<bigint>,
  { starts, status }: Entries,
  end: number,
  findings: Findings,
): void {
  const [declared, count] = [Number(stored.value), status.length];
  const last = starts[count]!;
  const fix = last === end && endOf(stored) < end ? () => numberFix(stored, 'count', count) : undefined;
  if (count < declared) {
    const rest = last < end ? `, and ${counted(end - last, 'byte')} of another` : '';
    const message = `The node count is ${grouped(stored.value)}, but the section holds ${counted(count, 'whole entry', 'whole entries')}${rest}.`;
    findings.add('nodes-truncated', last < end ? between(last, end) : stored, message, fix);
  } else if (starts[declared]! < end) {
    const extra = between(starts[declared]!, end);
    const hint =
      count > declared
        ? ` They hold ${counted(count - declared, 'more entry', 'more entries')}: should the count be ${grouped(count)}?`
        : '';
    const message = `The nodes section goes on for ${counted(extra.length, 'byte')} after the ${grouped(declared)} entries that it declares.${hint}`;
    findings.add('nodes-trailing-bytes', extra, message, fix);
  }
}
