import { languages, Range, Uri, window, workspace, type Disposable } from 'vscode';
import type { ByteRange } from '../../shared/bytes/range';
import { isListing, listingUri, sourceOf } from '../../shared/protocol/uris';
import { ANY_FORMAT_GLOB } from '../files';
import type { Server } from '../server';
import { command, targetFile, type Services } from '../services';
import { isInSourceView, openDefinitionAtCursor } from './source-view';

const LISTING_LANGUAGE = 'arboricx-listing';

/** From bytes to their line, and from a line to its bytes. */
export function listingCommands(services: Services): Disposable[] {
  const { server, editors } = services;
  return [
    command('openListing', async (target) => {
      const view = editors.active;
      const uri = await targetFile(services, target, ANY_FORMAT_GLOB, 'Select a file to list');
      if (!uri) return;
      const selection =
        view?.document.uri.toString() === uri.toString()
          ? await rangeInListing(server, uri.toString(), view.selection)
          : undefined;
      const document = await workspace.openTextDocument(Uri.parse(listingUri(uri.toString())));
      const shown = window.visibleTextEditors.find((editor) => editor.document === document);
      await window.showTextDocument(await languages.setTextDocumentLanguage(document, LISTING_LANGUAGE), {
        selection,
        preview: false,
        viewColumn: shown?.viewColumn,
      });
    }),
    command('showBytes', async () => {
      if (isInSourceView()) return openDefinitionAtCursor(services, 'bytes');
      const editor = window.activeTextEditor;
      if (!editor || !isListing(editor.document.uri.toString())) throw new Error('Put the cursor in a listing first.');
      const uri = sourceOf(editor.document.uri.toString());
      const { line, character } = editor.selection.start;
      const range = await server.request('listingBytes', { uri, line, character });
      (await editors.reveal(Uri.parse(uri))).post({ type: 'reveal', range, uncoversBytes: true });
    }),
  ];
}

export async function rangeInListing(server: Server, uri: string, { offset, length }: ByteRange): Promise<Range> {
  const { start, end } = await server.request('listingRange', { uri, offset, length });
  return new Range(start.line, start.character, end.line, end.character);
}
