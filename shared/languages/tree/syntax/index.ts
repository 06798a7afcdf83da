import type { Library } from '../../../calculus/library';
import { unquote } from '../../../calculus/quotation';
import { treeTerm, type Term } from '../../../calculus/term';
import { Lexer, type Token } from './lexer';
import { mentionName } from './names';
import { parseExpression, type Scope } from './parser';
import { catchFault, SyntaxFault, type SourceError } from './source-error';
import { whyUnknown } from './unknown-name';

export { spellName } from './names';
export type { SourceError } from './source-error';

/** Evaluates nothing. `outside` is asked, once for each, what the names mean that the library lacks. */
export function compileExpression(
  text: string,
  library: Library,
  outside?: (name: string) => Term | undefined,
): { term: Term; warnings: SourceError[] } | { error: SourceError } {
  const warnings: SourceError[] = [];
  const observer = { warn: (warning: SourceError) => void warnings.push(warning) };
  return catchFault(() => ({
    term: parseExpression(new Lexer(text), libraryScope(text, library, outside), observer),
    warnings,
  }));
}

function libraryScope(text: string, library: Library, outside?: (name: string) => Term | undefined): Scope {
  const { dag, exports } = library;
  const named = new Map<string, Term>();
  const unquoted = new Map<number, Term>();

  function lookUp(token: Token, variables: readonly string[]): Term {
    const found = exports.find(({ name }) => name === token.value);
    const mention = mentionName(token.value);
    if (!found) {
      const term = outside?.(token.value);
      if (term) return term;
      const names = exports.map(({ name }) => name);
      throw new SyntaxFault(token, whyUnknown(text, token, variables, names));
    }
    if (found.node < 0) throw new SyntaxFault(token, `The node of the export ${mention} is not in the bundle.`);
    const term = found.isQuoted ? unquote(dag, found.node, unquoted) : treeTerm({ dag, root: found.node });
    if (!term) throw new SyntaxFault(token, `${mention} has an error, or uses a definition that has one.`);
    return term;
  }

  let names: Set<string> | undefined;
  return {
    has: (name) => (names ??= new Set(exports.map((found) => found.name))).has(name),
    named(token, variables) {
      if (!named.has(token.value)) named.set(token.value, lookUp(token, variables));
      return named.get(token.value)!;
    },
    hashed(token) {
      const prefix = token.value.toLowerCase();
      const [root, another] = library.nodesWithPrefix(prefix, 2);
      if (root === undefined) throw new SyntaxFault(token, `No node's hash starts with ${prefix}.`);
      if (another === undefined) return treeTerm({ dag, root });
      throw new SyntaxFault(token, `#${prefix} is ambiguous: several hashes start with it. Give more digits.`);
    },
  };
}
