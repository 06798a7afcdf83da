import type { Language } from '../language';
import { partStarts } from './part-starts';
import { lastLineEnd, readPart } from './read-part';
import { isKeyword, marksEnd, mentionName, typeName, wordEnd } from './syntax/names';

/** Each is a keyword only where a name could not stand, so a source may have it as a name. Renaming gives it to none. */
const CONTEXTUAL_KEYWORDS = ['case', 'of', 'if', 'then', 'else', 'let', 'in'];

export const TREE: Language = {
  id: 'tree-calculus',
  commentMark: '--',
  hasShadowing: false,
  keywords: ['t', 'true', 'false', ...CONTEXTUAL_KEYWORDS],
  pieces: /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|`(?:[^`\\]|\\.)*`?|--.*|[#\p{L}\p{N}_][\p{L}\p{N}\p{M}_'.]*[?!]*/gu,
  readPart,
  lastLineEnd,
  isPrivate: (name) => name.startsWith('_'),
  spell: typeName,
  lambdaText: (parameters) => `\\${parameters.join(' ')}.`,

  partStarts,

  refuseName(name, { isVariable }) {
    if (isKeyword(name) && !(isVariable && name === 't')) return `${name} is built in.`;
    if (CONTEXTUAL_KEYWORDS.includes(name)) return `${name} is a keyword.`;
    const isWord = wordEnd(name, 0) > 0 && marksEnd(name, wordEnd(name, 0)) === name.length;
    if (isWord || !isVariable) return undefined;
    return `A variable is one word of letters, digits, _ and ', which ${mentionName(name)} is not.`;
  },
};
