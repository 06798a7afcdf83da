// LambAda, the language of https://github.com/lambada-llc/lambada.
import type { Language } from '../language';
import { mentionName } from '../tree/syntax/names';
import { termCompiled } from './compiled';
import { isConstructor, isName } from './lexer';
import { codeLinesIn } from './lines';
import { readPart } from './read-part';

export const LAMB: Language = {
  id: 'lambada',
  commentMark: '#',
  hasShadowing: true,
  renderer: '_to_string',
  keywords: ['△'],
  pieces: /"(?:[^"\\]|\\.)*"?|'.'|#.*|[0-9@-Z_-z\x80-\u{10ffff}][.0-9@-Z_-z\x80-\u{10ffff}]*/gu,
  readPart,
  isPrivate: (name) => /(^|\.)_[^.]+$/.test(name),
  spell: (name) => name,
  lambdaText: (parameters) => parameters.map((name) => `\\${name}`).join(' '),
  partStarts: (text) =>
    codeLinesIn(text).flatMap(({ start }, i) => (i === 0 || !/[ \t]/.test(text[start]!) ? start : [])),
  lastLineEnd: (text) => codeLinesIn(text).at(-1)!.end,

  refuseName(name, { name: old }) {
    if (name === '△' || !isName(name)) return `${mentionName(name)} is no name in LambAda.`;
    if (isConstructor(name) === isConstructor(old)) return undefined;
    return 'Only a constructor starts with a capital, and it must.';
  },
};

/** The same, translated by the project's compiler, which takes a part's code and gives the lines of a .dag file. */
export function lambCompiledBy(compile: (code: string) => string): Language {
  return {
    ...LAMB,
    readPart(text, context) {
      const part = readPart(text, context);
      return { ...part, termOf: (index) => termCompiled(part, index, compile(part.code)) };
    },
  };
}
