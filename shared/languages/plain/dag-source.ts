import { quote } from '../../bytes/text';
import { DagBuilder } from '../../calculus/dag-builder';
import { catchFault, SyntaxFault } from '../tree/syntax/source-error';
import { TermBuilder, type Closed } from '../../calculus/term-builder';
import { linesOf, type SourceReader } from '../module';

interface Line {
  readonly words: string[];
  readonly text: string;
  readonly offset: number;
}

function isPublic(name: string): boolean {
  return name !== '△' && !/^\d+$|:|(^|\.)_[^.]+$/.test(name);
}

function* statementsOf(text: string): Generator<Line> {
  for (const { line, offset } of linesOf(text)) {
    const words = line.match(/\S+/g);
    if (words) yield { words, text: line, offset };
  }
}

function rangeOf(line: Line, wordIndex: number): { start: number; end: number } {
  let end = 0;
  for (const word of line.words.slice(0, wordIndex + 1)) end = line.text.indexOf(word, end) + word.length;
  end += line.offset;
  return { start: end - line.words[wordIndex]!.length, end };
}

function faultAt(line: Line, wordIndex: number, message: string): SyntaxFault {
  return new SyntaxFault(rangeOf(line, wordIndex), message);
}

/** The offset of the line that has the last word on each export, or none at all when the file ends with a value. */
function exportingLines(text: string): Set<number> {
  const lastBindings = new Map<string, number>();
  let value: Line | undefined;
  for (const line of statementsOf(text)) {
    const { words, offset } = line;
    const name = words[0]!;
    if (value) throw faultAt(value, 0, 'A line of one word gives the value, so it must be the last.');
    if (words.length > 3) throw faultAt(line, 3, `Expected "a b c", "a b" or "a", but found ${words.length} words.`);
    if (words.length === 1) value = line;
    else if (name === '△') throw faultAt(line, 0, '△ is the leaf and cannot be bound. A line starts with a new name.');
    else if ((words.length === 2 && isPublic(name)) || lastBindings.has(name)) lastBindings.set(name, offset);
  }
  return new Set(value ? [] : lastBindings.values());
}

export const readDagSource: SourceReader = (text, settle, linker) => {
  const builder = new TermBuilder();
  const bound = new Map<string, Closed>([['△', DagBuilder.LEAF]]);

  function lookUp(line: Line, wordIndex: number): Closed {
    const word = line.words[wordIndex]!;
    const found = bound.get(word) ?? linker?.imported(word, rangeOf(line, wordIndex).start);
    if (found !== undefined) return found;
    const advice =
      isPublic(word) && word !== 't' ? 'If another module exports it, give that one too.' : 'The leaf is △.';
    throw faultAt(line, wordIndex, `${quote(word, 60)} is not bound by an earlier line. ${advice}`);
  }

  const fault = catchFault(() => {
    const exporting = exportingLines(text);
    for (const line of statementsOf(text)) {
      const { words, offset } = line;
      const name = words[0]!;
      if (words.length === 1) {
        settle({ name: isPublic(name) ? name : undefined, offset, term: builder.toTerm(lookUp(line, 0)) });
        return;
      }
      let value = words.length === 2 ? lookUp(line, 1) : builder.apply(lookUp(line, 1), lookUp(line, 2));
      if (exporting.has(offset)) {
        const settled = settle({ name, offset, term: builder.toTerm(value) });
        if (typeof value !== 'number') value = settled;
      }
      bound.set(name, value);
    }
    return undefined;
  });
  if (fault) return [fault.error];
  if (linker?.defined) {
    for (const [name, value] of bound) if (!/^(\d+|△)$/.test(name)) linker.defined(name, builder.toTerm(value));
  }
  return [];
};
