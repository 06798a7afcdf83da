import { counted } from '../bytes/quantity';
import { findRepetition } from '../calculus/calls/repetition';
import type { LimitName } from '../calculus/limits';
import type { Term } from '../calculus/term';
import { mentionName } from '../languages/tree/syntax/names';
import { countArguments, noteOn } from './argument-count';
import type { Program } from './program';
import { watch } from './watched';

/** From the start. What is under way at each of these takes a little longer, and all must fit in two seconds. */
const MILLISECONDS = { forHelpers: 900, whenWaiting: 400, inAll: 1500 };
const MOST_FRAMES = 8;

export interface LimitCause {
  /** Whole sentences, or nothing. */
  readonly text: string;
  /** Left out where nothing better is known than to raise the limit. */
  readonly cause?: 'argument' | 'repetition';
}

/** Why a term of a program reached a limit, as far as watching the start of its run can tell. */
export async function explainLimit(
  program: Program,
  term: Term,
  { limit, steps }: { limit: LimitName; steps: number },
): Promise<LimitCause> {
  const started = Date.now();
  // A constant such as `square = power 2` is the application that it names.
  const count = await countArguments(program, term.original ?? term, true);
  const waits = count && count.given < count.parameters.length && noteOn(count);
  const waiting = waits
    ? ({ text: `${waits} Until then it may have no normal form.`, cause: 'argument' } as const)
    : undefined;
  if (limit === 'timeoutSeconds') return waiting ?? { text: '' };
  const { subject } = await watch(program, term, { deadline: waiting ? 0 : started + MILLISECONDS.forHelpers });
  const found = findRepetition(subject, steps, started + (waiting ? MILLISECONDS.whenWaiting : MILLISECONDS.inAll));
  if (found.kind === 'ends') return { text: `It does end, after ${counted(found.steps, 'step')} of the plain rules.` };
  if (waiting) return waiting;
  if (found.kind === 'unknown') return { text: 'Arboricx could not tell which calls were repeating.' };
  const frames = found.within.map(mentionName);
  if (frames.length > MOST_FRAMES) frames.splice(MOST_FRAMES - 1, frames.length - MOST_FRAMES, '…');
  const repeating = found.kind === 'stays' ? 'code without a name' : found.names.map(mentionName).join(' and ');
  return {
    text: `What kept repeating, early in the run: ${[repeating, ...frames].join(' within ')}.`,
    cause: 'repetition',
  };
}
