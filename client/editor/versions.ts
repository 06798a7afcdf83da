import type { ByteRange } from '../../shared/bytes/range';
import { spliced } from '../../shared/bytes/splice';

/** One state of an edited file. Undo and redo only choose a version, so no edit can be applied twice or out of turn. */
export type Version =
  | { readonly bytes: Uint8Array }
  | { readonly parent: Version; readonly range: ByteRange; readonly inserted: Uint8Array };

export function bytesOf(version: Version): Uint8Array {
  const edits = [];
  let base = version;
  for (; 'parent' in base; base = base.parent) edits.push(base);
  let bytes: Uint8Array = new Uint8Array(base.bytes);
  for (const { range, inserted } of edits.reverse()) {
    if (inserted.length === range.length) bytes.set(inserted, range.offset);
    else bytes = spliced(bytes, range, inserted);
  }
  return bytes;
}
