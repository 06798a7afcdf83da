import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const forbid = (files, ...patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});
const editor = { regex: '^vscode(-languageclient.*)?$', message: 'Only the client talks to VS Code.' };
const lsp = { regex: '^vscode-languageserver', message: 'Only server/lsp knows LSP.' };
const node = { regex: '^node:', message: 'This layer does no IO.' };
const layers = (names) => ({ regex: `(^|/)(${names})/`, message: 'Data goes one way: see docs/architecture.md.' });
const decoders = {
  regex: '/(formats|calculus)/(?!limits$)',
  allowTypeImports: true,
  message: 'The client decodes nothing.',
};

export default defineConfig(
  { ignores: ['dist', '.cache', '.vscode-test', '**/*.generated.ts'] },
  js.configs.recommended,
  ts.configs.recommended,
  { files: ['**/*.mjs'], languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } } },
  {
    files: ['**/*.cjs'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: { console: 'readonly', process: 'readonly', Buffer: 'readonly' },
    },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['{shared,server,client,scripts}/**/*.{ts,tsx}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // Typed arrays are indexed in hot loops, where a check for undefined would only cost time.
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // VS Code's Disposable is a class, but its API takes anything with a dispose method.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  forbid(['shared/**'], editor, lsp, node, layers('server|client')),
  forbid(['shared/{bytes,calculus,inspection}/**'], editor, lsp, node, layers('server|client|formats|protocol')),
  forbid(['server/**'], editor, lsp, layers('client')),
  forbid(['server/lsp/**'], editor, layers('client')),
  // Saving must not depend on the server's process, so the client shares its file helpers.
  forbid(['client/**'], decoders, layers('server(?!/node/)')),
  forbid(['client/webview/**'], editor, lsp, node, decoders, layers('server')),
);
