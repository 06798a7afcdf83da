import { LEAF } from '../../calculus/term';
import type { Mention, Part, PartContext } from '../language';
import { Holes } from '../open-term';
import { catchFault, SyntaxFault, type SourceError } from '../tree/syntax/source-error';
import { namesOf, readConstructors, termOfName, type Constructor } from './data-types';
import { Lexer, type Token } from './lexer';
import { Parser } from './parser';

/** Reads a definition, a type or a test, and translates it in our own way. */
export function readPart(text: string, context: PartContext): Part {
  const lexer = new Lexer(text);
  const errors: SourceError[] = [];
  const recover = ({ error }: Pick<SyntaxFault, 'error'>) => {
    if (errors.length === 0) errors.push(error);
    return context.mayRecover();
  };
  const lex = (): Token => {
    for (;;) {
      const token = catchFault(() => lexer.next());
      if (!('error' in token)) return token;
      if (!recover(token)) return { kind: 'end', start: token.error.offset, end: token.error.offset, value: '' };
    }
  };
  const ahead = [lex(), lex()];
  const [name, sign] = ahead as [Token, Token];
  const isNamed = sign.kind === '=' && (name.kind === 'name' || name.kind === 'constructor');
  if (isNamed) ahead.length = 0;
  const next = () => ahead.shift() ?? lex();
  const holes = new Holes();
  const part = { code: lexer.code, bodyStart: isNamed ? sign.end : 0, errors, warnings: [], holes, isTest: false };
  const nameless = { ...part, declared: [], mentions: [], variables: [], termOf: () => LEAF };
  if (name.kind === 'end') return nameless;

  if (isNamed && name.kind === 'constructor') {
    const constructors: Constructor[] = [];
    const fault = catchFault(() => readConstructors(next, constructors));
    if (fault) recover(fault);
    return { ...nameless, declared: namesOf(constructors), termOf: (index) => termOfName(constructors, index) };
  }
  const isLeaf = isNamed && name.value === '△';
  if (isLeaf) recover(new SyntaxFault(name, '△ is the leaf, and cannot be defined.'));
  const mentions: Mention[] = [];
  const parser = new Parser(next, {
    recover,
    mention(span) {
      mentions.push({ ...span, isPastError: errors.length > 0 });
      return holes.named(span.name);
    },
  });
  const term = catchFault(() => parser.parse());
  if ('error' in term) recover(term);
  return {
    ...part,
    isTest: !isNamed,
    declared: isNamed && !isLeaf ? [{ name: name.value, start: name.start, end: name.end }] : [],
    mentions: mentions.sort((a, b) => a.start - b.start),
    variables: parser.variables,
    termOf: () => ('error' in term ? LEAF : term),
  };
}
