import { useMemo } from 'preact/hooks';
import type { ByteRange } from '../../../shared/bytes/range';
import type { Span } from '../../../shared/inspection/locate';
import { useRequest } from './use-request';

/** The bytes that the webview holds: what is on screen, and a little either side. */
export interface Page extends ByteRange {
  readonly bytes: Uint8Array;
  /** For each byte, the innermost field that it belongs to. */
  readonly spans: readonly (Span | undefined)[];
}

export function usePage(range: ByteRange): Page | undefined {
  const { result, params } = useRequest('page', range);
  return useMemo(() => {
    if (!result || !params) return undefined;
    const bytes = Uint8Array.from(atob(result.base64), (character) => character.charCodeAt(0));
    const spans = new Array<Span | undefined>(bytes.length);
    for (const span of result.spans)
      spans.fill(span, Math.max(0, span.offset - params.offset), span.offset + span.length - params.offset);
    return { offset: params.offset, length: params.length, bytes, spans };
  }, [result]);
}
