import { toHex } from '../../../shared/bytes/hex';
import { tooLarge } from '../../../shared/bytes/limits';
import { slice, type ByteRange } from '../../../shared/bytes/range';
import { decodeUtf8Leniently } from '../../../shared/bytes/text';
import { HASH_SIZE } from '../../../shared/formats/arboricx/constants';
import { trailAround } from '../../../shared/inspection/locate';
import type { CopyForm, Refusal } from '../../../shared/protocol/server';
import { toBase64 } from '../../../shared/bytes/base64';
import type { Platform } from '../../platform';
import type { Context } from '../context';
import type { Snapshot } from '../files/snapshot';

export const MAX_COPIED_BYTES = 4 * 2 ** 20;

const ENCODERS = { hex: (bytes: Uint8Array) => toHex(bytes, ' '), base64: toBase64, text: decodeUtf8Leniently };

export function provideCopy({ platform, channel, files }: Context): void {
  channel.answer('copy', ({ uri, range, form }, scope) =>
    files.useFor(scope, uri, 'loaded', (snapshot, { signal }) => copy(platform, snapshot, range, form, signal)),
  );
}

async function copy(
  platform: Platform,
  { bytes, structure }: Snapshot,
  range: ByteRange,
  form: CopyForm,
  signal: AbortSignal,
): Promise<{ text: string } | Refusal> {
  if (form === 'hex' || form === 'base64' || form === 'text') {
    if (range.length > MAX_COPIED_BYTES)
      return { refusal: `The selection is too large to copy: ${tooLarge(range.length, MAX_COPIED_BYTES)}.` };
    return { text: ENCODERS[form](slice(bytes, range)) };
  }
  const { programs } = structure;
  const field = trailAround(structure.fields, range)?.field;
  const node = programs?.nodeAt(range.offset);
  let text: string | undefined;
  if (form === 'term') {
    if (!programs || node === undefined)
      return { refusal: 'The selection is not in a node, or in a reference to one.' };
    return platform.runJob('print', { tree: { dag: programs.dag, root: node }, notation: 'term' }, { signal });
  } else if (form === 'hash') {
    // A reference may also be an index, or a hash spelt in hex.
    const isHash = field?.kind === 'hash' || (field?.kind === 'reference' && (!programs || field.length === HASH_SIZE));
    if (isHash) text = toHex(slice(bytes, field));
    else if (node !== undefined) text = programs?.hashOf(node) || undefined;
  } else if (field) {
    if (field.length > MAX_COPIED_BYTES)
      return { refusal: `The field is too large to copy: ${tooLarge(field.length, MAX_COPIED_BYTES)}.` };
    text =
      field.exactValue?.() ??
      (field.kind === 'bytes' || field.kind === 'unclaimed' ? toHex(slice(bytes, field)) : field.value);
  }
  return text === undefined
    ? { refusal: `The selection has no ${form === 'hash' ? 'hash' : 'field value'}.` }
    : { text };
}
