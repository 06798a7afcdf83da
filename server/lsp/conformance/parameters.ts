import type { RequestMessage } from 'vscode-languageserver';

type Shape = Readonly<Record<string, 'string' | 'number' | 'object'>>;

const DOCUMENT: Shape = { 'textDocument.uri': 'string' };
const POSITION: Shape = { ...DOCUMENT, 'position.line': 'number', 'position.character': 'number' };

const SHAPES = new Map<string, Shape>([
  ['initialize', { capabilities: 'object' }],
  ['workspace/symbol', { query: 'string' }],
  ['workspace/executeCommand', { command: 'string' }],
  ['textDocument/documentSymbol', DOCUMENT],
  ['textDocument/foldingRange', DOCUMENT],
  ['textDocument/codeLens', DOCUMENT],
  ['textDocument/codeAction', { ...DOCUMENT, 'context.diagnostics': 'object' }],
  ['textDocument/hover', POSITION],
  ['textDocument/definition', POSITION],
  ['textDocument/completion', POSITION],
  ['textDocument/documentHighlight', POSITION],
  ['textDocument/prepareRename', POSITION],
  ['textDocument/rename', { ...POSITION, newName: 'string' }],
  ['textDocument/references', { ...POSITION, context: 'object' }],
]);

/** Completes "The request needs …", when it lacks something that its handler would trip over. */
export function missingParameter({ method, params }: RequestMessage): string | undefined {
  if (method.startsWith('arboricx/') && !params) return 'parameters';
  for (const [path, type] of Object.entries(SHAPES.get(method) ?? {})) {
    const value = path
      .split('.')
      .reduce<unknown>((owner, key) => (owner as Record<string, unknown> | undefined)?.[key], params);
    if (value === null || typeof value !== type) return `the ${type} "${path}"`;
  }
  return undefined;
}
