import { DiagnosticSeverity, DiagnosticTag, type Diagnostic } from 'vscode-languageserver';
import { printable } from '../../../shared/bytes/text';
import { unusedDefinitions, type Span } from '../../../shared/languages/analysis/source-map';
import { mentionName } from '../../../shared/languages/tree/syntax/names';
import type { SourceError } from '../../../shared/languages/tree/syntax/source-error';
import { isPlainTerm, readTermSource } from '../../../shared/languages/plain/term-source';
import { MAX_SOURCE_ERRORS, readTreeSource } from '../../../shared/languages/tree/tree-source';
import { LEAF } from '../../../shared/calculus/term';
import { fileNameOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import type { Folder } from './folder';
import type { Module } from './modules';
import { isTreeSource, type Source } from './source';
import type { Trees } from './tree-context';

/** Lets a burst of keystrokes end first. */
const DELAY_MS = 100;
/** How often a source that needs other files looks whether they have changed. */
const NEIGHBOURS_POLL_MS = 1000;
/** With the errors, these stay below the 1,000 problems that VS Code keeps for a file. */
export const MAX_REMARKS = 400;

/** Diagnostics for `.tree` files as they are typed. Nothing is evaluated. */
export function checkSources({ connection, documents }: Context, trees: Trees): void {
  const timers = new Map<string, ReturnType<typeof setTimeout>>();
  /** What the published diagnostics were worked out from. */
  const published = new Map<string, string>();

  function schedule(uri: string, delay: number): void {
    clearTimeout(timers.get(uri));
    timers.set(
      uri,
      setTimeout(() => void check(uri), delay),
    );
  }

  async function check(uri: string): Promise<void> {
    const source = trees.open(uri);
    if (!source || source.isDerived) return;
    const folder = await trees.lendersTo(source);
    if (trees.open(uri) !== source) return;
    if (folder.own.uses.length > 0) schedule(uri, NEIGHBOURS_POLL_MS);
    const basis = [folder.own, ...folder.others].map(({ id }) => id).join();
    if (published.get(uri) === basis) return;
    published.set(uri, basis);
    const diagnostics = diagnosticsOf(source, folder);
    void connection.sendDiagnostics({ uri, version: source.document.version, diagnostics });
  }

  documents.onDidChangeContent(({ document }) => {
    if (isTreeSource(document)) schedule(document.uri, DELAY_MS);
  });

  documents.onDidClose(({ document: { uri } }) => {
    clearTimeout(timers.get(uri));
    published.delete(uri);
    if (timers.delete(uri)) void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
}

export function faultsOf({ text }: Source, folder: Folder): { errors: SourceError[]; warnings: SourceError[] } {
  const [ambiguous, warnings]: [SourceError[], SourceError[]] = [[], []];
  const read = isPlainTerm(text) ? readTermSource : readTreeSource;
  const imported = (name: string) => (folder.providersOf(name).length > 0 ? LEAF : undefined);
  const errors = read(
    text,
    ({ term }) => term,
    { imported },
    (warning) => warnings.push(warning),
  );
  for (const { name, uses } of folder.own.source!.map.foreign.values()) {
    const rivals = folder.providersOf(name);
    if (rivals.length < 2) continue;
    const message = `${mentionName(name)} is ambiguous: both ${nameOf(rivals[0]!)} and ${nameOf(rivals[1]!)} export it.`;
    for (const { start, end } of uses) ambiguous.push({ offset: start, length: end - start, message });
  }
  return { errors: [...errors, ...ambiguous], warnings };
}

function diagnosticsOf(source: Source, folder: Folder): Diagnostic[] {
  const at = (span: Span, severity: DiagnosticSeverity, message: string): Diagnostic => {
    return { range: source.rangeOf(span), severity, source: 'arboricx', message };
  };
  const as = (severity: DiagnosticSeverity) => (fault: SourceError) =>
    at({ start: fault.offset, end: fault.offset + fault.length }, severity, fault.message);
  const { errors, warnings } = faultsOf(source, folder);
  const unused = unusedDefinitions(source.map).map(({ name, declared }) => ({
    ...at(declared, DiagnosticSeverity.Hint, `${mentionName(name)} is private and never used.`),
    tags: [DiagnosticTag.Unnecessary],
  }));
  const borrowed = [...source.map.foreign.values()].flatMap(({ name, uses }) => {
    const provider = folder.providerOf(name);
    if (!provider) return [];
    const message = `${mentionName(name)} comes from ${nameOf(provider)}, which arboricx pack must be given too.`;
    return at(uses[0]!, DiagnosticSeverity.Hint, message);
  });
  return [
    ...errors.slice(0, MAX_SOURCE_ERRORS).map(as(DiagnosticSeverity.Error)),
    ...[...warnings.map(as(DiagnosticSeverity.Warning)), ...unused, ...borrowed].slice(0, MAX_REMARKS),
  ];
}

function nameOf({ uri }: Module): string {
  return printable(fileNameOf(uri));
}
