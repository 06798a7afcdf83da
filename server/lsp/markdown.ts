import { hexOffset } from '../../shared/bytes/hex';
import { counted } from '../../shared/bytes/quantity';
import type { Card } from '../../shared/inspection/card';

/** Inside a code span nothing is markup, a link or an icon, whatever the text holds. */
export function code(text: string): string {
  const fence = fenceFor(text, 1);
  return text.includes('`') ? `${fence} ${text} ${fence}` : `\`${text || ' '}\``;
}

export function codeBlock(text: string, language: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

function fenceFor(text: string, shortest: number): string {
  return '`'.repeat(Math.max(shortest, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length + 1)));
}

/** For our own sentences, which may quote the file. */
export function prose(text: string): string {
  return text.replace(/[\\`*_[\]<>&~|#$!@]|:(?=\/)|(?<=www)\./gi, '\\$&');
}

export function cardMarkdown({ path, value, note, meaning, facts, offset, length, source }: Card): string {
  const labels = [...new Set(facts.map(({ label }) => label))];
  const valuesOf = (label: string) => facts.filter((fact) => fact.label === label).map((fact) => code(fact.value));
  return [
    `**${code(path)}**${value === undefined ? '' : ` = ${code(value)}`}${note ? ` (${code(note)})` : ''}`,
    source && codeBlock(source, 'tree-calculus'),
    meaning && prose(meaning),
    labels.map((label) => `- ${prose(label)}: ${valuesOf(label).join(', ')}`).join('\n'),
    `${counted(length, 'byte')} at offset ${hexOffset(offset)} (${offset})`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** Undoes the Markdown that we write: fenced blocks, code spans, escapes and bold. */
export function plainText(markdown: string): string {
  return markdown.replace(
    /^(`{3,})[\w-]*\n([^]*?)\n\1$|(`+)(?!`)(.*?[^`])\3(?!`)|\\([!-/:-@[-`{-~])|\*\*/gm,
    (_, _fence, block?: string, ticks?: string, span?: string, escaped?: string) =>
      block ?? (ticks && ticks.length > 1 ? span?.replace(/^ (.*) $/, '$1') : span) ?? escaped ?? '',
  );
}
