/** Breaks what the layout cannot: a long string, and a line that deep nesting has pushed past the width. */
import { stringLiteral } from '../../calculus/values/expression-writer';

/** What no line break may split, with any brackets that open before it. */
const TOKEN =
  /\s*[([]*(?:"(?:[^"\\]|\\.)*"|`(?:[^`\\]|\\.)*`|'(?:[^'\\]|\\.)+'|[)\]]|(?:[^\s()[\]"`]|`(?:[^`\\]|\\.)*`)+),?/gy;

/** String literals of at most `room` columns that join to `text`. Each ends after a line or a word where it can. */
export function piecesOfText(text: string, room: number): string[] {
  const characters = Array.from(text);
  const pieces: string[] = [];
  for (let start = 0, end; start < characters.length; start = end) {
    let length = 2;
    for (end = start; end < characters.length; end++) {
      length += stringLiteral(characters[end]!).length - 2;
      if (length > room && end > start) break;
    }
    if (end < characters.length) {
      const piece = characters.slice(start, end);
      const last = piece.includes('\n') ? piece.lastIndexOf('\n') : piece.lastIndexOf(' ');
      if (last >= 0) end = start + last + 1;
    }
    pieces.push(stringLiteral(characters.slice(start, end).join('')));
  }
  return pieces;
}

/** Only the first line of a definition may not be indented, so any other can be broken between two tokens. */
export function wrapped(text: string, width: number): string {
  return text
    .split('\n')
    .flatMap((line) => (line.length <= width ? line : broken(line, width)))
    .join('\n');
}

function broken(line: string, width: number): string[] {
  const tokens = line.match(TOKEN) ?? [];
  if (tokens.join('') !== line) return [line];
  const indent = line.search(/\S/);
  const margin = (token: string) => ' '.repeat(Math.max(1, Math.min(indent + 2, width - 20, width - token.length)));
  const lines = [''];
  for (const token of tokens) {
    const last = lines.at(-1)!;
    if (last.length + token.length <= width || (last === '' && indent === 0)) lines[lines.length - 1] = last + token;
    else lines.push(margin(token.trim()) + token.trim());
  }
  return lines.filter((part) => part !== '');
}
