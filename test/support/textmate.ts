import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { ROOT } from './files';

const wasm = readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm'));
const onigLib = oniguruma.loadWASM(wasm).then(() => oniguruma);

/**
 * Loads a grammar from syntaxes/ as VS Code does. The result splits text into [token, innermost scope] pairs, and
 * leaves out white space that has no scope of its own.
 */
export async function tokenizer(fileName) {
  const path = join(ROOT, 'syntaxes', fileName);
  const raw = textmate.parseRawGrammar(readFileSync(path, 'utf8'), path);
  const grammar = await new textmate.Registry({ onigLib, loadGrammar: async () => raw }).loadGrammar(raw.scopeName);
  return (text) => {
    let state = textmate.INITIAL;
    return text.split('\n').flatMap((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens
        .map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex), scopes.at(-1)])
        .filter(([token, scope]) => token.trim() !== '' || scope !== raw.scopeName);
    });
  };
}
