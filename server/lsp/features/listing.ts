import {
  CodeLensRefreshRequest,
  CodeLensRequest,
  FoldingRangeRequest,
  type CodeLens,
  type FoldingRange,
} from 'vscode-languageserver';
import { spellName } from '../../../shared/languages/tree/syntax';
import { isValid } from '../../../shared/inspection/finding';
import { isListing } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { answerIn, listingOf } from '../coordinates';
import type { Snapshot } from '../files/snapshot';
import { commandFor, offersFor } from './remedies';
import { MAX_SYMBOLS } from './symbols';

/** The listing's text, and what only a text document has: folding and code lenses. */
export function provideListing(context: Context): void {
  const { connection, router, channel, files } = context;

  channel.answer('listing', ({ uri }) => files.use(uri, 'verified', (snapshot) => listingOf(snapshot).text));
  channel.answer('listingRange', ({ uri, offset, length }) =>
    files.use(uri, 'verified', (snapshot) => listingOf(snapshot).rangeOf({ offset, length })),
  );
  channel.answer('listingBytes', ({ uri, line, character }) =>
    files.use(uri, 'verified', (snapshot) => {
      const { offset = 0, length = 1 } = listingOf(snapshot).tokenAt({ line, character }) ?? {};
      return { offset, length };
    }),
  );

  router.answer(FoldingRangeRequest.type, ({ textDocument: { uri } }) => {
    if (!isListing(uri)) return null;
    return answerIn(context, uri, ({ snapshot }) => {
      const ranges: FoldingRange[] = [];
      const open: number[] = [];
      [...listingOf(snapshot).lines, { depth: 0 }].forEach(({ depth }, index) => {
        for (const startLine of open.splice(depth)) if (startLine < index) ranges.push({ startLine, endLine: index });
        open.push(index + 1);
      });
      return ranges;
    });
  });

  router.answer(CodeLensRequest.type, ({ textDocument: { uri } }) => {
    if (!isListing(uri)) return null;
    return answerIn(context, uri, ({ snapshot }) => [...exportLenses(snapshot), ...remedyLenses(snapshot)]);
  });
  // Finding a repair need not change the text, so the client would not ask again.
  files.onChange((uri) => {
    if (files.get(uri)?.snapshot?.repair && files.viewersOf(uri).some(isListing))
      connection.sendRequest(CodeLensRefreshRequest.type).catch(() => undefined);
  });
}

function exportLenses(snapshot: Snapshot): CodeLens[] {
  const exports = isValid(snapshot.findings) ? (snapshot.structure.programs?.exports ?? []) : [];
  return exports.slice(0, MAX_SYMBOLS).map(({ name, range }) => ({
    range: listingOf(snapshot).rangeOf(range),
    command: {
      title: '$(play) Evaluate',
      command: 'arboricx.evaluateExport',
      arguments: [snapshot.uri, spellName(name)],
    },
  }));
}

/** VS Code shows no light bulb in a read-only document, so each remedy also gets a lens, at its first finding. */
function remedyLenses(snapshot: Snapshot): CodeLens[] {
  const lenses = new Map<string, CodeLens>();
  for (const finding of snapshot.findings) {
    for (const offer of offersFor(snapshot, finding).filter(({ id }) => !lenses.has(id)))
      lenses.set(offer.id, { range: listingOf(snapshot).rangeOf(finding), command: commandFor(snapshot.uri, offer) });
  }
  return [...lenses.values()];
}
