import { linesOf } from '../module';
import { Lexer } from './syntax/lexer';
import { catchFault } from './syntax/source-error';

/**
 * A part runs from a line without indentation to the next, so an error in one never spills into another. Only a
 * bracket that closes one of its own may stand in the first column.
 */
export function partStarts(text: string): number[] {
  const starts: number[] = [];
  let open = 0;
  let countedTo = 0;
  for (const { line, offset } of linesOf(text)) {
    if (/^\s*(--|$)/.test(line) || (starts.length > 0 && /^\s/.test(line))) continue;
    const isCloser = starts.length > 0 && /^[)\]]/.test(line);
    open = isCloser ? open + bracketsOpenedIn(text.slice(countedTo, offset)) : 0;
    countedTo = offset;
    if (open > 0) continue;
    starts.push(offset);
    open = 0;
  }
  return starts;
}

/** Less those that it closes. */
function bracketsOpenedIn(text: string): number {
  let open = 0;
  // A line at a time, so that a faulty word does not hide the brackets below it.
  for (const { line } of linesOf(text)) {
    const lexer = new Lexer(line);
    catchFault(() => {
      for (let { kind } = lexer.next(); kind !== 'end'; { kind } = lexer.next()) {
        if (kind === '(' || kind === '[') open++;
        else if (kind === ')' || kind === ']') open--;
      }
    });
  }
  return open;
}
