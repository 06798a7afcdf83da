import { hexOffset } from '../bytes/hex';
import { counted } from '../bytes/quantity';
import type { ByteRange } from '../bytes/range';
import type { Fix } from './fix';

export type Severity = 'error' | 'warning' | 'info';

export interface Finding extends ByteRange {
  readonly code: string;
  readonly severity: Severity;
  /** Plain text on one line: what was found, and what was expected. */
  readonly message: string;
  readonly fix?: Fix;
  /** It is a `Cause`, listed ahead of the findings that follow from it. */
  readonly isCause?: true;
}

export const MAX_FINDINGS_PER_CODE = 100;
/** VS Code silently drops a file's problems past 1,000. */
export const MAX_FINDINGS = 500;

const SEVERITY_ORDER: Record<Severity, number> = { error: 0, warning: 1, info: 2 };

export function firstError(findings: readonly Finding[]): Finding | undefined {
  return findings.find(({ severity }) => severity === 'error');
}

export function isValid(findings: readonly Finding[]): boolean {
  return firstError(findings) === undefined;
}

/** Such a file cannot be read, but may be just as its tool wrote it. */
export function isOfUnknownLayout(findings: readonly Finding[]): boolean {
  return firstError(findings)?.code === 'unknown-layout';
}

export function cite({ code, offset, message }: Finding): string {
  return `${code} at ${hexOffset(offset)}: ${message}`;
}

/** Such as "invalid Arboricx bundle (2 errors, 1 warning)". */
export function verdict(formatTitle: string, findings: readonly Finding[]): string {
  if (isOfUnknownLayout(findings)) return `${formatTitle} in a layout that we do not know`;
  const tally = (['error', 'warning', 'info'] as const).flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity && !finding.isCause).length;
    return count > 0 ? counted(count, severity === 'info' ? 'note' : severity) : [];
  });
  return `${isValid(findings) ? 'valid' : 'invalid'} ${formatTitle}${tally.length > 0 ? ` (${tally.join(', ')})` : ''}`;
}

/**
 * Collects a file's findings and caps them. `severities` lists every code of a format with causes above their
 * consequences; findings are ordered by severity, then by that list, then by offset.
 */
export class FindingList<Code extends string> {
  private readonly kept: Finding[] = [];
  private readonly counts = new Map<Code, number>();

  constructor(
    private readonly severities: Readonly<Record<Code, Severity>>,
    private readonly fileSize: number,
  ) {}

  /** Pass the message as a function where a file can have millions of them: those past the cap are never built. */
  add(code: Code, range: ByteRange, message: string | (() => string), findFix?: () => Fix | undefined): void {
    const count = this.count(code) + 1;
    this.counts.set(code, count);
    if (count > MAX_FINDINGS_PER_CODE) return;
    const offset = Math.min(range.offset, this.fileSize);
    const length = Math.min(range.length, this.fileSize - offset);
    const text = typeof message === 'string' ? message : message();
    const fix = findFix?.();
    this.kept.push({ code, severity: this.severities[code], offset, length, message: text, ...(fix && { fix }) });
  }

  count(code: Code): number {
    return this.counts.get(code) ?? 0;
  }

  get errors(): Finding[] {
    return this.kept.filter(({ severity }) => severity === 'error');
  }

  finish(): Finding[] {
    const codes = Object.keys(this.severities);
    const findings = this.kept
      .toSorted(
        (a, b) =>
          SEVERITY_ORDER[a.severity] - SEVERITY_ORDER[b.severity] ||
          codes.indexOf(a.code) - codes.indexOf(b.code) ||
          a.offset - b.offset,
      )
      .slice(0, MAX_FINDINGS);
    const omitted = [...this.counts.values()].reduce((sum, count) => sum + count, 0) - findings.length;
    if (omitted > 0) {
      const message = `${counted(omitted, 'more finding was', 'more findings were')} left out. At most ${MAX_FINDINGS_PER_CODE} of one kind and ${MAX_FINDINGS} in all are listed.`;
      findings.push({ code: 'findings-omitted', severity: 'info', offset: 0, length: 0, message });
    }
    return findings;
  }
}
