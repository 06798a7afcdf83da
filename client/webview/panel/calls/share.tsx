import type { JSX } from 'preact';
import { counted } from '../../../../shared/bytes/quantity';

export function percentage(steps: number, whole: number): string {
  const share = whole === 0 ? 0 : (100 * steps) / whole;
  return steps > 0 && share < 0.1 ? '<0.1%' : `${share.toFixed(share >= 99.95 || steps === 0 ? 0 : 1)}%`;
}

/** A part of the run's steps, as a figure over a bar. */
export function Share({ steps, whole }: { steps: number; whole: number }): JSX.Element {
  return (
    <span class="share" title={counted(steps, 'step')} style={{ '--share': `${(100 * steps) / (whole || 1)}%` }}>
      {percentage(steps, whole)}
    </span>
  );
}
