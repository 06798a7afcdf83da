import { moduleWith, type Module, type Reference } from '../module';
import { Holes } from '../open-term';
import { Lexer } from '../tree/syntax/lexer';
import { mentionName } from '../tree/syntax/names';
import { parseExpression, type Scope } from '../tree/syntax/parser';
import { catchFault, SyntaxFault } from '../tree/syntax/source-error';

/** Whether a text is nothing but leaves and parentheses. `t △` is not: it is a line of a .dag file. */
export function isPlainTerm(text: string): boolean {
  return /^[\s(]*[△t]/.test(text) && !(/[^\s()△]/.test(text) && /[^\s()t]|tt/.test(text));
}

/** One expression, alone in a file. */
export function readTermSource(text: string): Module {
  const holes = new Holes();
  const references: Reference[] = [];
  const scope: Scope = {
    has: () => false,
    named({ value, start, end }) {
      references.push({ name: value, offset: start, length: end - start });
      return holes.named(value);
    },
    hashed(token) {
      throw new SyntaxFault(token, 'A hash names a node of a bundle, and a term has none.');
    },
  };
  const term = catchFault(() => parseExpression(new Lexer(text), scope));
  if ('error' in term) return moduleWith([], [term.error]);
  return {
    ...moduleWith([
      {
        name: undefined,
        isExported: true,
        place: text.search(/\S/),
        references,
        termWith: (meaningOf) => holes.fill(term, references, meaningOf),
      },
    ]),
    whyUnknown: ({ name }) => `Unknown name ${mentionName(name)}. A term is made of △ and parentheses.`,
  };
}
