import { DiagnosticSeverity, type Diagnostic, type Range } from 'vscode-languageserver';
import { hexOffset } from '../../../shared/bytes/hex';
import { overlaps, type ByteRange } from '../../../shared/bytes/range';
import { sumUp } from '../../../shared/inspection/cause';
import type { Finding } from '../../../shared/inspection/finding';
import { canonicalUri, CONTENT_SCHEME, isListing, listingUri } from '../../../shared/protocol/uris';
import { gridRange } from '../../../shared/protocol/grid';
import { isDraft } from '../../../shared/protocol/sources';
import type { Context } from '../context';
import { listingOf } from '../coordinates';
import type { Snapshot } from '../files/snapshot';
import type { Status } from '../files/tracked-file';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};
const KEPT_POLL_MS = 1000;

/** The outcome of a Verify command, which stays in Problems without the file's bytes staying in memory. */
interface Kept {
  readonly diagnostics: Diagnostic[];
  /** Undefined when the diagnostics are of unsaved bytes. */
  readonly stamps: ReadonlyMap<string, string> | undefined;
  readonly publicKeyFile: string | undefined;
}

export function publishDiagnostics({ connection, channel, files, sources, settings }: Context): void {
  const kept = new Map<string, Kept>();
  const published = new Map<string, { uris: string[]; revision: string | undefined }>();

  /** A diff of two files is no reason to list their problems, and those of a draft are its source's. */
  const shownAs = (uri: string) =>
    files.viewersOf(uri).filter((viewer) => !viewer.startsWith(`${CONTENT_SCHEME}:`) && !isDraft(viewer));

  /** VS Code sorts problems by place, so causes can only lead there if what follows from them is summed up. */
  function listed({ findings }: Snapshot): readonly Finding[] {
    const causes = findings.filter(({ isCause }) => isCause);
    const last = findings.findLast(({ isCause }) => isCause);
    if (!last || !settings.isExtension) return findings;
    return [...causes, { ...last, code: 'consequences', severity: 'info', message: sumUp(findings) }];
  }

  function onGrid(snapshot: Snapshot): Diagnostic[] {
    return listed(snapshot).map((finding) => {
      const diagnostic = diagnosticOf(finding, gridRange, snapshot.uri);
      if (!settings.isExtension) return diagnostic;
      // VS Code opens a custom editor without a range, but does follow this.
      const location = { uri: listingUri(snapshot.uri), range: listingOf(snapshot).rangeOf(finding) };
      return { ...diagnostic, relatedInformation: [{ location, message: 'Show in the listing' }] };
    });
  }

  function publish(uri: string): void {
    const viewers = shownAs(uri);
    const file = viewers.length > 0 ? files.get(uri) : undefined;
    if (file?.status.phase === 'reading') return;
    const snapshot = file?.snapshot;
    // Each fault is one problem: while the listing is open, it has them instead of the file.
    const listing = viewers.find(isListing);
    const uris = listing ? [listing] : file ? viewers : kept.has(uri) ? [uri] : [];
    const before = published.get(uri);
    const revision = snapshot?.revision;
    if (revision && before?.revision === revision && before.uris.join() === uris.join()) return;
    if (uris.length > 0) published.set(uri, { uris, revision });
    else published.delete(uri);

    for (const stale of before?.uris.filter((old) => !uris.includes(old)) ?? [])
      void connection.sendDiagnostics({ uri: stale, diagnostics: [] });
    // An empty list from a file that is still being verified would read as "valid".
    if (snapshot && !snapshot.isVerified) return;
    const inListing = (found: Snapshot) =>
      listed(found).map((finding) => diagnosticOf(finding, (range) => listingOf(found).rangeOf(range), listing));
    const diagnostics = !file
      ? (kept.get(uri)?.diagnostics ?? [])
      : !snapshot
        ? unreadable(file.status)
        : listing
          ? inListing(snapshot)
          : onGrid(snapshot);
    for (const target of uris) void connection.sendDiagnostics({ uri: target, diagnostics });
  }

  async function verifyAndKeep(uri: string, cancelled?: AbortSignal): Promise<Snapshot> {
    try {
      return await files.use(
        uri,
        'verified',
        (snapshot) => {
          const file = files.get(uri)!;
          kept.set(uri, {
            diagnostics: onGrid(snapshot),
            stamps: file.isUnsaved ? undefined : new Map(file.stamps),
            publicKeyFile: settings.publicKeyFile,
          });
          return snapshot;
        },
        cancelled,
      );
    } catch (error) {
      kept.delete(uri);
      throw error;
    } finally {
      publish(uri);
    }
  }

  /** A file that has gone takes its diagnostics with it. */
  async function pollKept(): Promise<void> {
    for (const [uri, { stamps, publicKeyFile }] of kept) {
      if (shownAs(uri).length > 0) continue;
      if (!stamps || publicKeyFile !== settings.publicKeyFile || (await sources.hasChanged(stamps)))
        await verifyAndKeep(uri).catch(() => undefined);
    }
    setTimeout(() => void pollKept(), KEPT_POLL_MS);
  }

  files.onChange(publish);
  channel.answer('verify', async ({ uri }, { signal }) => {
    const { registration, structure, findings } = await verifyAndKeep(canonicalUri(uri), signal);
    return { formatTitle: registration.title, dialect: structure.dialect, findings };
  });
  void pollKept();
}

/** A deleted file has no problems; one that is there but cannot be read has that one. */
function unreadable(status: Status): Diagnostic[] {
  if (status.phase !== 'unreadable' || status.isAbsent) return [];
  const finding: Finding = {
    code: 'unreadable',
    severity: 'error',
    offset: 0,
    length: 0,
    message: `Cannot read the file: ${status.reason}.`,
  };
  return [diagnosticOf(finding, gridRange)];
}

function diagnosticOf(finding: Finding, rangeOf: (bytes: ByteRange) => Range, uri?: string): Diagnostic {
  const { code, severity, offset, length, message, fix } = finding;
  const related = uri &&
    fix &&
    !overlaps(fix, finding) && { location: { uri, range: rangeOf(fix) }, message: fix.title };
  return {
    ...(related && { relatedInformation: [related] }),
    range: rangeOf(finding),
    severity: SEVERITIES[severity],
    code,
    source: 'arboricx',
    message: `At ${hexOffset(offset)} (${offset}): ${message}`,
    data: { offset, length },
  };
}
