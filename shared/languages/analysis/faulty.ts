import type { SourceError } from '../tree/syntax/source-error';
import { definitionStarts } from '../tree/tree-source';
import type { SourceMap } from './source-map';

/** Blanks each definition that has an error or uses one that has, and names them. All else keeps its place. */
export function withoutFaulty(
  { text, definitions, occurrences }: SourceMap,
  errors: readonly SourceError[],
): { text: string; faulty: string[] } {
  if (errors.length === 0) return { text, faulty: [] };
  const starts = definitionStarts(text);
  const pendingErrors = errors.map(({ offset }) => offset).sort((a, b) => b - a);
  const pendingNames = occurrences.toReversed();
  const faulty = new Set<unknown>();
  const parts = starts.map((start, i) => {
    const end = starts[i + 1] ?? Infinity;
    let isFaulty = false;
    for (; (pendingErrors.at(-1) ?? Infinity) < end; pendingErrors.pop()) isFaulty = true;
    const first = pendingNames.at(-1)?.binding;
    while ((pendingNames.at(-1)?.start ?? Infinity) < end)
      isFaulty = faulty.has(pendingNames.pop()!.binding) || isFaulty;
    if (!isFaulty) return text.slice(start, end);
    if (first?.kind === 'definition' && first.declared.start >= start && first.declared.start < end) faulty.add(first);
    return text.slice(start, end).replace(/[^\r\n]/g, ' ');
  });
  return {
    text: text.slice(0, starts[0]) + parts.join(''),
    faulty: definitions.filter((definition) => faulty.has(definition)).map(({ name }) => name),
  };
}
