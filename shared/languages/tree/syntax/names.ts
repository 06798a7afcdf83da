import { printable } from '../../../bytes/text';

const ASCII_WORD = /[A-Za-z_][\w']*/y;
const WORD = /[\p{L}_][\p{L}\p{N}\p{M}_']*/uy;
const KEYWORDS = new Set(['t', 'true', 'false']);
const LONGEST_SUGGESTED = 64;

/** Where the word that starts at `start` ends, or `start` when none does. */
export function wordEnd(text: string, start: number): number {
  // Compiling the Unicode classes costs a short command more than all its parsing, so ASCII is tried first.
  ASCII_WORD.lastIndex = start;
  const end = ASCII_WORD.test(text) ? ASCII_WORD.lastIndex : start;
  if (end === text.length || text.charCodeAt(end) < 0x80 || text[end] === '△') return end;
  WORD.lastIndex = start;
  return WORD.test(text) ? WORD.lastIndex : start;
}

/** The same for words joined by dots. */
export function nameEnd(text: string, start: number): number {
  let end = wordEnd(text, start);
  while (end > start && text[end] === '.' && wordEnd(text, end + 1) > end + 1) end = wordEnd(text, end + 1);
  return end;
}

/** Where the `?` and `!` that may end a name do. */
export function marksEnd(text: string, start: number): number {
  let end = start;
  while (text[end] === '?' || text[end] === '!') end++;
  return end;
}

export function isKeyword(word: string): boolean {
  return KEYWORDS.has(word);
}

/** A name as output shows it. One that ends in `?` or `!` keeps its backticks, which scripts may expect. */
export function spellName(name: string): string {
  if (name !== '' && nameEnd(name, 0) === name.length && !isKeyword(name)) return name;
  return `\`${printable(name.replace(/[`\\]/g, '\\$&'))}\``;
}

/** A name as a person types it: `not?` needs no backticks. */
export function typeName(name: string): string {
  const end = nameEnd(name, 0);
  return end > 0 && end < name.length && marksEnd(name, end) === name.length ? name : spellName(name);
}

/** A name as a message shows it. */
export function mentionName(name: string): string {
  return printable(spellName(name), 80);
}

/** Edits that turn one into the other, where swapping two neighbours is one edit. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? twoBack[j - 2]! + 1 : Infinity;
      row.push(Math.min(replaced, swapped, previous[j]! + 1, row[j - 1]! + 1));
    }
    twoBack = previous;
    previous = row;
  }
  return previous[b.length]!;
}

/** A sentence that offers the nearest of `known`, with a space before it, or nothing when none is near. */
export function suggestion(name: string, known: Iterable<string>): string {
  if (name.length > LONGEST_SUGGESTED) return '';
  const wanted = name.toLowerCase();
  let nearest: string | undefined;
  let toBeat = Math.min(Math.floor(name.length / 3), 2) + 1;
  for (const candidate of known) {
    const lowered = candidate.toLowerCase();
    if (lowered.endsWith(`.${wanted}`) || lowered === `${wanted}?` || lowered === `${wanted}!`)
      return ` Did you mean ${mentionName(candidate)}?`;
    if (Math.abs(lowered.length - wanted.length) >= toBeat) continue;
    const distance = editDistance(wanted, lowered);
    if (distance < toBeat) [nearest, toBeat] = [candidate, distance];
  }
  return nearest === undefined ? '' : ` Did you mean ${mentionName(nearest)}?`;
}

/** The one of `known` that is the fewest edits away, however many those are. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.slice(0, LONGEST_SUGGESTED).toLowerCase();
  let nearest: string | undefined;
  let toBeat = Infinity;
  for (const candidate of known) {
    const lowered = candidate.slice(0, LONGEST_SUGGESTED).toLowerCase();
    if (Math.abs(lowered.length - wanted.length) >= toBeat) continue;
    const distance = editDistance(wanted, lowered);
    if (distance < toBeat) [nearest, toBeat] = [candidate, distance];
  }
  return nearest;
}
