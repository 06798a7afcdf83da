import { LEAF } from '../../calculus/term';
import { codeEndOf, type BoundVariable, type Mention, type Part, type PartContext } from '../language';
import { Holes } from '../open-term';
import { Lexer, type Token } from './syntax/lexer';
import { isKeyword, mentionName } from './syntax/names';
import type { Observer } from './syntax/observer';
import { parseExpression, type Scope } from './syntax/parser';
import { catchFault, SyntaxFault, type SourceError } from './syntax/source-error';

const CONTINUATION = 'To continue the definition above, indent this line.';

const UNRECORDED = `This expression is a test, and has no "-- = result" below it yet. ${CONTINUATION}`;

interface Head {
  readonly name?: Token | undefined;
  readonly bodyStart: number;
  readonly error?: SourceError | undefined;
}

export function lastLineEnd(text: string): number {
  const end = codeEndOf(text, '--');
  return end + text.slice(end).search(/[\r\n]|$/);
}

/** A definition, or else a bare expression, which is a test. */
export function readPart(text: string, context: PartContext): Part {
  const head = readHead(text);
  if (head.bodyStart > 0) return readBody(text, head, context);
  const test = { ...readBody(text, { bodyStart: 0 }, context), isTest: true };
  if (/^-- = /m.test(text.slice(lastLineEnd(text)))) return test;
  // Without a result, it is as likely a slip.
  if (test.errors.length > 0) {
    const mentions = test.mentions.map((mention) => ({ ...mention, isPastError: true }));
    return { ...test, isTest: false, mentions, errors: [head.error ?? test.errors[0]!] };
  }
  return { ...test, warnings: [{ offset: 0, length: text.search(/[\r\n]|$/), message: UNRECORDED }, ...test.warnings] };
}

/** Listens to the parser, which goes on past errors for the sake of navigation. */
function readBody(text: string, { name, bodyStart, error }: Head, context: PartContext): Part {
  const errors: SourceError[] = error ? [error] : [];
  let isPastError = error !== undefined;
  const fail = (found: SourceError) => {
    if (!isPastError) errors.push(found);
    isPastError = true;
  };
  const warnings: SourceError[] = [];
  const mentions: Mention[] = [];
  const variables = new Map<Token, BoundVariable>();
  const holes = new Holes();
  const mention = ({ value, start, end }: Token) => mentions.push({ name: value, start, end, isPastError }) > 0;

  const scope: Scope = {
    has: (other) => context.isDefined(other),
    isSelf: (token) => token.value === name?.value && mention(token),
    named(token) {
      mention(token);
      return holes.named(token.value);
    },
    hashed({ start, end }) {
      const message = 'A hash names a node of a bundle, and a .tree file has none.';
      if (!isPastError) errors.push({ offset: start, length: end - start, message });
      return LEAF;
    },
  };
  const observer: Observer = {
    warn(warning) {
      if (!isPastError) warnings.push(warning);
    },
    bind(binder) {
      const { value, start, end } = binder;
      variables.set(binder, { name: value, start, end, scopeEnd: Infinity, uses: [] });
    },
    unbind: (binder, at) => void (variables.get(binder)!.scopeEnd = at),
    use: ({ start, end }, binder) => void variables.get(binder)!.uses.push({ start, end }),
    recover(found) {
      fail(found);
      return context.mayRecover();
    },
  };
  const parsed = catchFault(() => parseExpression(new Lexer(text, bodyStart), scope, observer));
  if ('error' in parsed) fail(parsed.error);
  const term = 'error' in parsed ? LEAF : parsed;
  return {
    code: text.slice(0, codeEndOf(text, '--')),
    isTest: false,
    declared: name ? [{ name: name.value, start: name.start, end: name.end }] : [],
    bodyStart,
    // The word that starts an application is looked up last, in case it is a keyword.
    mentions: mentions.sort((a, b) => a.start - b.start),
    variables: [...variables.values()],
    errors,
    warnings,
    holes,
    termOf: () => term,
  };
}

/** A mistaken head such as `name x y =` still gives its name. Without any, the whole part is read as an expression. */
function readHead(text: string): Head {
  const error = catchFault(() => checkHead(new Lexer(text)))?.error;
  const lexer = new Lexer(text);
  const head = catchFault(() => {
    const name = lexer.next();
    let sign = lexer.next();
    while (sign.kind === 'name') sign = lexer.next();
    return { name, sign };
  });
  if ('error' in head || head.sign.kind !== '=' || (error && head.name.kind === 'name' && head.name.value === 'let'))
    return { bodyStart: 0, error };
  const { name, sign } = head;
  const isName = name.kind === 'quoted-name' || (name.kind === 'name' && !isKeyword(name.value));
  return { name: isName ? name : undefined, bodyStart: sign.end, error };
}

function checkHead(lexer: Lexer): undefined {
  const name = lexer.next();
  if (name.kind !== 'name' && name.kind !== 'quoted-name') {
    throw new SyntaxFault(name, `Expected a definition: name = expression. ${CONTINUATION}`);
  }
  if (name.kind === 'name' && isKeyword(name.value)) {
    throw new SyntaxFault(name, `${name.value} is built in. To use it as a name, put it in backticks.`);
  }
  if (name.value === '' || /\p{Cs}/u.test(name.value)) {
    throw new SyntaxFault(name, 'A name must have at least one character, and no half of a surrogate pair.');
  }
  const sign = lexer.next();
  if (sign.kind === '=') return undefined;
  const advice = sign.kind === 'name' ? `Parameters go on the right: f = \\x. body. ${CONTINUATION}` : CONTINUATION;
  throw new SyntaxFault(sign.kind === 'end' ? name : sign, `Expected "=" after ${mentionName(name.value)}. ${advice}`);
}
