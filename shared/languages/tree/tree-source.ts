import { Lexer, type Token } from './syntax/lexer';
import { isKeyword, mentionName, suggestion } from './syntax/names';
import { parseExpression, type Scope } from './syntax/parser';
import { catchFault, SyntaxFault, type SourceError } from './syntax/source-error';
import { LEAF, type Term } from '../../calculus/term';
import { linesOf, type SourceReader } from '../module';

/** Reading stops at this many errors. VS Code silently drops a file's problems past 1,000. */
export const MAX_SOURCE_ERRORS = 500;
/** Each suggestion looks at every name, so later errors go without. */
const ERRORS_WITH_SUGGESTIONS = 20;

interface Definition {
  readonly name: Token;
  /** Stands just after the `=`. */
  readonly body: Lexer;
}

/** Every error of a .tree file. Evaluates nothing. */
export function checkTreeSource(text: string): SourceError[] {
  return readTreeSource(text, ({ term }) => term);
}

export const readTreeSource: SourceReader = (text, settle, linker, warn) => {
  const errors: SourceError[] = [];
  const definitions = definitionsOf(text);
  const allNames = new Set(definitions.flatMap((found) => ('error' in found ? [] : found.name.value)));
  const defined = new Map<string, Term>();
  let current = '';

  function whyUnknown(name: string, variables: readonly string[]): string {
    const mention = mentionName(name);
    if (allNames.has(name)) return `${mention} is defined further down. A definition can use only those above it.`;
    const suggests = errors.length < ERRORS_WITH_SUGGESTIONS;
    return `Unknown name ${mention}.${suggests ? suggestion(name, [...variables, ...defined.keys(), 'true', 'false']) : ''}`;
  }

  const scope: Scope = {
    has: (name) => defined.has(name),
    isSelf: ({ value }) => value === current,
    named(token, variables) {
      const { value, start } = token;
      const term = allNames.has(value) ? defined.get(value) : linker?.imported(value, start);
      if (!term) errors.push(errorAt(token, whyUnknown(token.value, variables)));
      return term ?? LEAF;
    },
    hashed(token) {
      errors.push(errorAt(token, 'A hash names a node of a bundle, and a .tree file has none.'));
      return LEAF;
    },
  };

  for (const definition of definitions) {
    if (errors.length >= MAX_SOURCE_ERRORS) break;
    if ('error' in definition) {
      errors.push(definition.error);
      continue;
    }
    const { name, body } = definition;
    current = name.value;
    if (defined.has(current)) errors.push(errorAt(name, `${mentionName(current)} is already defined above.`));
    const parsed = catchFault(() => parseExpression(body, scope, { warn }));
    if ('error' in parsed) errors.push(parsed.error);
    const term = 'error' in parsed ? LEAF : parsed;
    const isExported = errors.length === 0 && !current.startsWith('_');
    defined.set(current, isExported ? settle({ name: current, offset: name.start, term }) : term);
    linker?.defined?.(current, defined.get(current)!);
  }
  return errors.sort((a, b) => a.offset - b.offset).slice(0, MAX_SOURCE_ERRORS);
};

function errorAt({ start, end }: Token, message: string): SourceError {
  return { offset: start, length: end - start, message };
}

/** A definition runs from a line without indentation to the next, so a fault in one never spills into another. */
export function definitionStarts(text: string): number[] {
  const starts: number[] = [];
  for (const { line, offset } of linesOf(text)) {
    if (!/^\s*(--|$)/.test(line) && (starts.length === 0 || /^\S/.test(line))) starts.push(offset);
  }
  return starts;
}

function definitionsOf(text: string): (Definition | { error: SourceError })[] {
  const starts = definitionStarts(text);
  const found: (Definition | { error: SourceError })[] = [];
  let faults = 0;
  for (let i = 0; i < starts.length && faults < MAX_SOURCE_ERRORS; i++) {
    const definition = catchFault(() => readHead(new Lexer(text.slice(0, starts[i + 1]), starts[i])));
    if ('error' in definition) faults++;
    found.push(definition);
  }
  return found;
}

function readHead(lexer: Lexer): Definition {
  const name = lexer.next();
  const continuation = 'To continue the definition above, indent this line.';
  if (name.kind !== 'name' && name.kind !== 'quoted-name') {
    throw new SyntaxFault(name, `Expected a definition: name = expression. ${continuation}`);
  }
  if (name.kind === 'name' && isKeyword(name.value)) {
    throw new SyntaxFault(name, `${name.value} is built in. To use it as a name, put it in backticks.`);
  }
  if (name.value === '' || /\p{Cs}/u.test(name.value)) {
    throw new SyntaxFault(name, 'A name must have at least one character, and no half of a surrogate pair.');
  }
  const sign = lexer.next();
  if (sign.kind === '=') return { name, body: lexer };
  const advice = sign.kind === 'name' ? `Parameters go on the right: f = \\x. body. ${continuation}` : continuation;
  throw new SyntaxFault(sign.kind === 'end' ? name : sign, `Expected "=" after ${mentionName(name.value)}. ${advice}`);
}
