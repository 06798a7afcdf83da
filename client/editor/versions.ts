import type { ByteRange } from '../../shared/bytes/range';
import { spliced } from '../../shared/bytes/splice';

/** `era` counts the times that something else had changed the file before these bytes were read. */
interface Base {
  readonly bytes: Uint8Array;
  readonly era: number;
}

/** One state of an edited file. Undo and redo only choose a version, so no edit can be applied twice or out of turn. */
export type Version = Base | { readonly parent: Version; readonly range: ByteRange; readonly inserted: Uint8Array };

/** The version and those that it was made from, oldest first. */
export function historyOf(version: Version): [Base, ...Exclude<Version, Base>[]] {
  const edits = [];
  let base = version;
  for (; 'parent' in base; base = base.parent) edits.push(base);
  return [base, ...edits.reverse()];
}

export function bytesOf(version: Version): Uint8Array {
  const [base, ...edits] = historyOf(version);
  let bytes: Uint8Array = new Uint8Array(base.bytes);
  for (const { range, inserted } of edits) {
    if (inserted.length === range.length) bytes.set(inserted, range.offset);
    else bytes = spliced(bytes, range, inserted);
  }
  return bytes;
}
