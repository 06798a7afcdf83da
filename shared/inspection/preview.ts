import { toBase64 } from '../bytes/base64';
import { tooLarge } from '../bytes/limits';
import { printable } from '../bytes/text';
import type { ResultFile } from '../calculus/values/files';

export const MAX_PREVIEWED_MEDIA_BYTES = 16 * 2 ** 20;
export const MAX_PREVIEWED_TEXT_BYTES = 64 * 1024;

const MEDIA = {
  image: /^image\/(png|apng|jpe?g|gif|webp|avif|bmp|x-icon|vnd\.microsoft\.icon|svg\+xml)$/,
  audio: /^audio\/((x-|vnd\.)?wave?|mpeg|mp3|ogg|(x-)?flac)$/,
};

export type Preview =
  /** A `data:` URL, whose media type is one of those above. */
  | { readonly kind: 'image' | 'audio'; readonly url: string }
  | { readonly kind: 'text'; readonly text: string; readonly cut: boolean }
  | { readonly kind: 'none'; readonly reason: string };

/** Whatever its media type says, a file that is neither an image nor audio is at most text. */
export function previewOf({ mediaType, content }: ResultFile): Preview {
  if (content.length === 0) return { kind: 'none', reason: 'The file is empty.' };
  const type = mediaType.split(';')[0]!.trim().toLowerCase();
  const kind = (['image', 'audio'] as const).find((known) => MEDIA[known].test(type));
  if (!kind) return textPreview(content);
  if (content.length > MAX_PREVIEWED_MEDIA_BYTES) {
    return { kind: 'none', reason: `Too large to preview: ${tooLarge(content.length, MAX_PREVIEWED_MEDIA_BYTES)}.` };
  }
  const standard = type.includes('wav') ? 'audio/wav' : type;
  return { kind, url: `data:${standard};base64,${toBase64(content)}` };
}

function textPreview(content: Uint8Array): Preview {
  const cut = content.length > MAX_PREVIEWED_TEXT_BYTES;
  const text = decodeStart(content.subarray(0, MAX_PREVIEWED_TEXT_BYTES), cut);
  if (text === undefined || text.includes('\0')) return { kind: 'none', reason: 'There is no preview for this file.' };
  return { kind: 'text', text: text.replaceAll('\r\n', '\n').replace(/[^\n\t]+/g, (run) => printable(run)), cut };
}

/** A cut may fall inside a character. */
function decodeStart(bytes: Uint8Array, isCut: boolean): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: isCut });
  } catch {
    return undefined;
  }
}
