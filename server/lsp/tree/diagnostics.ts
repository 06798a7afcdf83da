import { DiagnosticSeverity, DiagnosticTag, type Diagnostic } from 'vscode-languageserver';
import { unusedDefinitions } from '../../../shared/languages/analysis/source-map';
import type { Span } from '../../../shared/languages/language';
import { mentionName } from '../../../shared/languages/tree/syntax/names';
import type { SourceError } from '../../../shared/languages/tree/syntax/source-error';
import { errorsOf } from '../../../shared/program/faults';
import { borrowedBy } from '../../../shared/program/lenders';
import { warningsOf } from '../../../shared/program/warnings';
import { STANDARD_URI } from '../../../shared/protocol/sources';
import type { Context } from '../context';
import type { Project } from './project';
import type { Projects } from './projects';
import { notationOf, type Source } from './source';

/** Lets a burst of keystrokes end first. */
const DELAY_MS = 100;
/** How often a source that needs other files looks whether they have changed. */
const NEIGHBOURS_POLL_MS = 1000;
/** With the errors, these stay below the 1,000 problems that VS Code keeps for a file. */
export const MAX_REMARKS = 400;

/** Diagnostics for sources as they are typed. */
export function checkSources({ connection, documents }: Context, projects: Projects): void {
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
    const source = projects.open(uri);
    if (!source || source.isDerived) return;
    const project = await projects.of(source);
    if (projects.open(uri) !== source) return;
    if (borrowedBy(project.own).size > 0) schedule(uri, NEIGHBOURS_POLL_MS);
    const basis = project.files.map(({ id }) => id).join();
    if (published.get(uri) === basis) return;
    published.set(uri, basis);
    const diagnostics = diagnosticsOf(source, project);
    void connection.sendDiagnostics({ uri, version: source.document.version, diagnostics });
  }

  documents.onDidChangeContent(({ document }) => {
    if (notationOf(document)) schedule(document.uri, DELAY_MS);
  });

  documents.onDidClose(({ document: { uri } }) => {
    clearTimeout(timers.get(uri));
    published.delete(uri);
    if (timers.delete(uri)) void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
}

function diagnosticsOf(source: Source, project: Project): Diagnostic[] {
  const at = (span: Span, severity: DiagnosticSeverity, message: string): Diagnostic => {
    return { range: source.rangeOf(span), severity, source: 'arboricx', message };
  };
  const as = (severity: DiagnosticSeverity) => (fault: SourceError) =>
    at({ start: fault.offset, end: fault.offset + fault.length }, severity, fault.message);
  const errors = errorsOf(project.own, project.linker);
  const warnings = warningsOf(project.own, project.lenders);
  const unused = unusedDefinitions(source.map).map(({ name, declared }) => ({
    ...at(declared, DiagnosticSeverity.Hint, `${mentionName(name)} is private and never used.`),
    tags: [DiagnosticTag.Unnecessary],
  }));
  // The command line finds the project of a .lamb file by itself.
  const foreign = borrowedBy(project.own).size > 0 && !source.place ? [...source.map.foreign.values()] : [];
  const borrowed = foreign.flatMap(({ name, uses }) => {
    const provider = project.lenderOf(name)?.file;
    if (!provider || provider.uri === STANDARD_URI) return [];
    const message = `${mentionName(name)} comes from ${provider.name}, which arboricx pack must be given too.`;
    return at(uses[0]!, DiagnosticSeverity.Hint, message);
  });
  return [
    ...errors.map(as(DiagnosticSeverity.Error)),
    ...[...warnings.map(as(DiagnosticSeverity.Warning)), ...unused, ...borrowed].slice(0, MAX_REMARKS),
  ];
}
