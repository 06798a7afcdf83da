import type { JSX } from 'preact';

const HASH = /\b([0-9a-f]{64})\b/;
const SHOWN_DIGITS = 12;

/** A finding's message with its hashes cut short, unless that would make two of them look the same. */
export function Message({ text }: { text: string }): JSX.Element {
  const parts = text.split(HASH);
  const starts = parts.filter((_, index) => index % 2 === 1).map((hash) => hash.slice(0, SHOWN_DIGITS));
  const canCut = new Set(starts).size === starts.length;
  return (
    <>
      {parts.map((part, index) =>
        index % 2 === 0 ? (
          part
        ) : (
          <span class="code" title={part}>
            {canCut ? `${part.slice(0, SHOWN_DIGITS)}…` : part}
          </span>
        ),
      )}
    </>
  );
}
