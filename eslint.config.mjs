import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';
import { noCircles } from './scripts/no-circles.mjs';

const forbid = (files, ...patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});
const editor = { regex: '^vscode(-languageclient.*)?$', message: 'Only the client talks to VS Code.' };
const lsp = { regex: '^vscode-languageserver', message: 'Only server/lsp knows LSP.' };
const node = { regex: '^node:', message: 'Only the Node platform and the command line know Node.' };
const nodeGlobals = ['Buffer', 'process', 'require', '__dirname', 'setImmediate', 'global', 'SharedArrayBuffer'].map(
  (name) => ({ name, message: node.message }),
);
const platformLsp = { regex: '^vscode-language.*/(node|browser)$', message: 'Only a platform picks the transport.' };
const layers = (names) => ({ regex: `(^|/)(${names})/`, message: 'Data goes one way: see docs/architecture.md.' });
const decoders = {
  regex: '/(formats|calculus)/(?!limits$|file-patterns$)',
  allowTypeImports: true,
  message: 'The client decodes nothing.',
};

const core = {
  regex: '/shared/(calculus/(?!(limits|limit-text|term)$)|languages|decompiler|formats/[^/]+/)',
  allowTypeImports: true,
  message: 'Commands and jobs reach programs through the library or shared/program.',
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
    plugins: { project: { rules: { 'no-circles': noCircles } } },
    rules: {
      'project/no-circles': 'error',
      // Typed arrays are indexed in hot loops, where a check for undefined would only cost time.
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // VS Code's Disposable is a class, but its API takes anything with a dispose method.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  forbid(['shared/**'], editor, lsp, node, layers('server|client')),
  forbid(['shared/formats/**'], editor, lsp, node, layers('server|client|program|library')),
  forbid(
    ['shared/{bytes,calculus,decompiler,inspection,languages}/**'],
    editor,
    lsp,
    node,
    layers('server|client|formats|protocol|program|library'),
  ),
  forbid(['server/**'], editor, lsp, node, layers('client|node|browser|cli')),
  forbid(['server/lsp/**'], editor, node, layers('client|node|browser|cli'), platformLsp),
  forbid(['server/node/**'], editor, layers('client|browser|cli')),
  forbid(['server/browser/**'], editor, node, layers('client|node|cli')),
  forbid(['server/cli/**'], editor, lsp, layers('client|browser'), core),
  forbid(['server/jobs/**'], editor, lsp, node, layers('client|node|browser|cli'), core),
  {
    files: ['{server,client}/**'],
    ignores: ['server/{node,cli}/**', 'client/node/**'],
    rules: { 'no-restricted-globals': ['error', ...nodeGlobals] },
  },
  forbid(['client/**'], node, decoders, platformLsp, layers('server|node|browser')),
  forbid(['client/node/**'], decoders, layers('server(?!/node/)')),
  forbid(['client/browser/**'], node, decoders, layers('server|node')),
  forbid(['client/webview/**'], editor, lsp, node, decoders, layers('server')),
);
