import { counted, grouped } from '../bytes/quantity';
import type { ByteRange } from '../bytes/range';
import type { Finding } from './finding';

/** A mistake that the file's writer makes throughout, at the first place where it shows. */
export interface Cause extends ByteRange {
  readonly code: string;
  /** Plain text on one line: what the writer does, and what it should do. */
  readonly message: string;
  /** Set where the file holds no hash to prove it by. */
  readonly likely?: true;
}

/** One list of problems, which the causes lead. */
export function ledByCauses(findings: readonly Finding[], causes: readonly Cause[] = []): readonly Finding[] {
  const leading = causes.map(({ code, offset, length, message }): Finding => {
    return { code, severity: 'error', offset, length, message, isCause: true };
  });
  return [...leading, ...findings];
}

/**
 * Of such a list, a phrase such as "90 errors follow from this cause". Every error does, since the file has none when
 * it is read as its writer meant it.
 */
export function consequencesIn(problems: readonly Finding[]): string {
  const causes = problems.filter(({ isCause }) => isCause).length;
  const errors = problems.filter(({ severity }) => severity === 'error').length - causes;
  const more = problems.some(({ code }) => code === 'findings-omitted') ? 'At least ' : '';
  return `${more}${counted(errors, 'error follows', 'errors follow')} from ${causes === 1 ? 'this cause' : 'these causes'}`;
}

/** Of such a list, all but the causes in a sentence or two. */
export function sumUp(problems: readonly Finding[]): string {
  const errors = problems.filter(({ severity, isCause }) => severity === 'error' && !isCause);
  const others = problems.filter(({ severity, code }) => severity !== 'error' && code !== 'findings-omitted');
  return `${consequencesIn(problems)}: ${tallyByCode(errors)}.${others.length > 0 ? ` Also found: ${tallyByCode(others)}.` : ''}`;
}

/** What the writer does, without what it should do. */
export function gistOfCause({ message }: Cause): string {
  return `${message.slice(0, message.indexOf('; the '))}.`;
}

/** Such as "28 × section-out-of-bounds, 1 × unsupported-version". */
function tallyByCode(findings: readonly Finding[]): string {
  const counts = new Map<string, number>();
  for (const { code } of findings) counts.set(code, (counts.get(code) ?? 0) + 1);
  return [...counts].map(([code, count]) => `${grouped(count)} × ${code}`).join(', ');
}
