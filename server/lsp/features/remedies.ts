import { CodeActionKind, type CodeAction, type Command } from 'vscode-languageserver';
import { MAX_EDITED_BYTES, tooLarge } from '../../../shared/bytes/limits';
import type { ByteRange } from '../../../shared/bytes/range';
import { firstError, type Finding } from '../../../shared/inspection/finding';
import type { Fix } from '../../../shared/inspection/fix';
import type { RemedyOffer } from '../../../shared/inspection/remedy';
import { editBetween } from '../../../shared/protocol/edits';
import type { Context } from '../context';
import { answerIn } from '../coordinates';
import type { Snapshot } from '../files/snapshot';
import { jobInputOf } from '../files/tracked-file';
import { isListing } from '../../../shared/protocol/uris';

/** A proven repair goes on the first error, and each rewrite on the findings that it resolves. Proof beats a fix, and so does a cause. */
export function offersFor({ format, findings, repair }: Snapshot, finding: Finding): RemedyOffer[] {
  const offers = (format.remedies ?? [])
    .filter(({ kind, resolves }) =>
      kind === 'repair' ? repair?.done && finding === firstError(findings) : resolves.includes(finding.code),
    )
    .map(offerOf);
  return finding.fix && !repair?.done && !findings[0]!.isCause ? [offerOfFix(finding.fix), ...offers] : offers;
}

function offerOfFix({ offset, hex, title }: Fix): RemedyOffer {
  return { id: `fix-${offset}-${hex}`, title, kind: 'rewrite' };
}

function offerOf({ id, title, kind, makesNewFile }: RemedyOffer): RemedyOffer {
  return { id, title, kind, makesNewFile };
}

export function commandFor(uri: string, { id, title, kind }: RemedyOffer): Command {
  return {
    title: kind === 'repair' ? `${title} (proven)` : `Rewrite: ${title} (proves nothing)`,
    command: 'arboricx.applyRemedy',
    arguments: [uri, id],
  };
}

export function provideRemedies(context: Context): void {
  const { platform, connection, channel, files } = context;

  channel.answer('remedy', ({ uri, id }, scope) =>
    files.useFor(scope, uri, 'verified', async (snapshot, options) => {
      const { bytes, format, registration, findings } = snapshot;
      const fix = findings.find((finding) => finding.fix && offerOfFix(finding.fix).id === id)?.fix;
      const remedy = fix ? offerOfFix(fix) : format.remedies?.find((candidate) => candidate.id === id);
      if (!remedy && id.startsWith('fix-')) return { refusal: 'The file no longer has the fault that this would fix.' };
      if (!remedy) return { refusal: `A file of the format "${registration.title}" cannot be repaired or rewritten.` };
      if (remedy.kind === 'repair' && !firstError(findings))
        return { refusal: 'The bundle is valid: there is nothing to repair.' };
      if (bytes.length > MAX_EDITED_BYTES) {
        return {
          refusal: `The file is too large to edit: ${tooLarge(bytes.length, MAX_EDITED_BYTES)}. Use the command line: arboricx repair.`,
        };
      }
      const found = remedy.kind === 'repair' ? snapshot.repair : undefined;
      const input = jobInputOf(snapshot);
      const outcome =
        found ??
        (await (fix
          ? platform.runJob('fix', { ...input, fix }, options)
          : platform.runJob('remedy', { ...input, id }, options)));
      if (!outcome.done) return { refusal: outcome.reason };
      const edit = editBetween(remedy.makesNewFile ? new Uint8Array() : bytes, outcome.bytes, platform.sha256);
      return { offer: offerOf(remedy), summary: outcome.summary, changes: outcome.changes, edit };
    }),
  );

  connection.onCodeAction(({ textDocument, context: { diagnostics } }) => {
    if (!isListing(textDocument.uri)) return null;
    return answerIn(context, textDocument.uri, ({ snapshot }) => {
      const actions = new Map<string, CodeAction>();
      for (const diagnostic of diagnostics) {
        const place = diagnostic.data as ByteRange | undefined;
        const finding = snapshot.findings.find(
          ({ code, offset }) => code === diagnostic.code && offset === place?.offset,
        );
        for (const offer of finding ? offersFor(snapshot, finding) : []) {
          const command = commandFor(snapshot.uri, offer);
          actions.set(offer.id, {
            title: command.title,
            kind: CodeActionKind.QuickFix,
            isPreferred: offer.kind === 'repair',
            diagnostics: [diagnostic],
            command,
          });
        }
      }
      return [...actions.values()];
    });
  });
}
