import { Lexer } from '../tree/syntax/lexer';
import { mentionName } from '../tree/syntax/names';
import { parseExpression, type Scope } from '../tree/syntax/parser';
import { catchFault, SyntaxFault } from '../tree/syntax/source-error';
import type { SourceReader } from '../module';

/** Whether a text is nothing but leaves and parentheses. `t △` is not: it is a line of a .dag file. */
export function isPlainTerm(text: string): boolean {
  return /^[\s(]*[△t]/.test(text) && !(/[^\s()△]/.test(text) && /[^\s()t]|tt/.test(text));
}

/** One expression, alone in a file. */
export const readTermSource: SourceReader = (text, settle, linker) => {
  const scope: Scope = {
    has: () => false,
    named(token) {
      const term = linker?.imported(token.value, token.start);
      if (term) return term;
      throw new SyntaxFault(token, `Unknown name ${mentionName(token.value)}. A term is made of △ and parentheses.`);
    },
    hashed(token) {
      throw new SyntaxFault(token, 'A hash names a node of a bundle, and a term has none.');
    },
  };
  const term = catchFault(() => parseExpression(new Lexer(text), scope));
  if ('error' in term) return [term.error];
  settle({ name: undefined, offset: text.search(/\S/), term });
  return [];
};
