import type { Library } from '../../../calculus/library';
import { treeTerm, type Term } from '../../../calculus/term';
import { Lexer, type Token } from './lexer';
import { mentionName } from './names';
import { parseExpression, type Scope } from './parser';
import { catchFault, SyntaxFault, type SourceError } from './source-error';
import { whyUnknown } from './unknown-name';

export { spellName } from './names';
export type { SourceError } from './source-error';

export type Compiled = { term: Term; warnings: SourceError[] } | { error: SourceError };

/** Evaluates nothing. The scope is asked once for each name. */
export function compileIn(text: string, scope: Scope): Compiled {
  const warnings: SourceError[] = [];
  const observer = { warn: (warning: SourceError) => void warnings.push(warning) };
  const terms = new Map<string, Term>();
  const named: Scope['named'] = (token, variables) =>
    terms.get(token.value) ?? terms.set(token.value, scope.named(token, variables)).get(token.value)!;
  return catchFault(() => ({ term: parseExpression(new Lexer(text), { ...scope, named }, observer), warnings }));
}

/** `outside` is asked what the names mean that the library lacks. */
export function compileExpression(
  text: string,
  library: Library,
  outside?: (name: string) => Term | undefined,
): Compiled {
  const { dag, exports } = library;
  let names: Set<string> | undefined;
  return compileIn(text, {
    has: (name) => (names ??= new Set(exports.map((found) => found.name))).has(name),
    hashed: (token) => treeWithHash(token, library),
    named(token, variables) {
      const found = exports.find(({ name }) => name === token.value);
      if (found && found.node >= 0) return treeTerm({ dag, root: found.node });
      if (found)
        throw new SyntaxFault(token, `The node of the export ${mentionName(token.value)} is not in the bundle.`);
      const term = outside?.(token.value);
      if (term) return term;
      throw new SyntaxFault(
        token,
        whyUnknown(
          text,
          token,
          variables,
          exports.map(({ name }) => name),
        ),
      );
    },
  });
}

export function treeWithHash(token: Token, library: Library): Term {
  const prefix = token.value.toLowerCase();
  const [root, another] = library.nodesWithPrefix(prefix, 2);
  if (root === undefined) throw new SyntaxFault(token, `No node's hash starts with ${prefix}.`);
  if (another === undefined) return treeTerm({ dag: library.dag, root });
  throw new SyntaxFault(token, `#${prefix} is ambiguous: several hashes start with it. Give more digits.`);
}
