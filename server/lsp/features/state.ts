import { printable } from '../../../shared/bytes/text';
import { spellName } from '../../../shared/languages/tree/syntax';
import type { Structure } from '../../../shared/inspection/structure';
import { MAX_EXPORTS_SHOWN, type ExportSummary, type FileState } from '../../../shared/protocol/file-state';
import { isDraft } from '../../../shared/protocol/sources';
import type { Context } from '../context';
import { Draft } from '../files/runnable';
import { programsIn, requireValid, type Snapshot } from '../files/snapshot';
import { offersFor } from './remedies';

const MAX_OPEN_GROUPS = 16;

/** Keeps the extension's editors told what their file is like. */
export function publishState({ channel, files, settings, workspace }: Context): void {
  files.onChange((uri) => {
    const status = files.get(uri)?.status;
    if (!status || status.phase === 'reading' || files.viewersOf(uri).length === 0) return;
    const state: FileState =
      status.phase === 'loaded'
        ? stateOf(status.snapshot, status.progress)
        : { phase: 'unreadable', reason: status.reason };
    if (settings.isExtension) channel.notify('state', { uri, state });
    if (state.phase === 'ready') workspace.refreshIfOld();
  });

  channel.answer('exports', ({ uri }) =>
    files.use(uri, 'verified', (snapshot) => {
      requireValid(snapshot, 'it is not evaluated');
      programsIn(snapshot);
      return exportsOf(snapshot, Infinity) ?? [];
    }),
  );
}

function stateOf(snapshot: Snapshot, progress: number | undefined): FileState {
  const { contentId, revision, structure, findings } = snapshot;
  return {
    phase: snapshot.isVerified ? 'ready' : 'verifying',
    contentId,
    revision,
    progress,
    size: snapshot.bytes.length,
    formatTitle: snapshot.registration.title,
    dialect: structure.dialect,
    sha256: structure.sha256,
    title: structure.title,
    summary: structure.summary,
    facts: structure.facts ?? [],
    openGroups: openGroupsOf(structure),
    findings: findings.map((finding) => ({ ...finding, remedies: offersFor(snapshot, finding) })),
    exports: exportsOf(snapshot, MAX_EXPORTS_SHOWN),
    exportCount: (snapshot.index instanceof Draft ? snapshot.index.listed : structure.programs?.exports)?.length ?? 0,
    canExtract: structure.packedFiles !== undefined,
    ...(isDraft(snapshot.uri) && { isDraft: true }),
  };
}

function openGroupsOf({ fields }: Structure): number[] {
  const indexes = Array.from({ length: Math.min(fields.length, MAX_OPEN_GROUPS) }, (_, index) => index);
  return indexes.filter((index) => fields.at(index)!.children && !fields.at(index)!.compact);
}

export function exportsOf({ structure: { programs }, index }: Snapshot, limit: number): ExportSummary[] | undefined {
  const named = new Set<string>();
  return (index instanceof Draft ? index.listed : programs?.exports)?.slice(0, limit).map(({ name, node, range }) => {
    // A name selects the first export that has it, so a later one goes by its hash.
    const expression =
      named.has(name) && node >= 0 ? `#${programs!.knownHashOf(node)?.slice(0, 16) ?? ''}` : spellName(name);
    named.add(name);
    return {
      label: printable(name, 120),
      expression,
      ...(node < 0 ? { range } : { node, range: programs!.entryOf(node) }),
    };
  });
}
