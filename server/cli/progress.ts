import { counted, grouped } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import type { Limits } from '../../shared/calculus/limits';
import { isTerminal, STDERR } from './output';

const QUIET_MS = 500;
const REFRESH_MS = 100;
const ERASE_LINE = '\r\x1b[K';
// A line that wrapped could not be erased, so the terminal is told to cut it instead.
const NO_WRAP = '\x1b[?7l';
const WRAP = '\x1b[?7h';

/** One line on standard error that shows how far a long evaluation is, if that is a terminal. */
export class ProgressLine {
  private readonly started = Date.now();
  private due = this.started + QUIET_MS;
  private isShown = false;

  constructor(private readonly limits: Limits) {}

  /** `subject` says what is being evaluated, where there are several. */
  readonly report = (steps: number, subject?: string): void => {
    if (Date.now() < this.due) return;
    const seconds = Math.floor((Date.now() - this.started) / 1000);
    const figures = `${seconds} s, ${grouped(steps)} of at most ${counted(this.limits.maxSteps, 'step')}`;
    this.show(`Evaluating: ${figures}${subject === undefined ? '' : `, ${printable(subject)}`}`);
  };

  show(text: string): void {
    const now = Date.now();
    if (now < this.due) return;
    this.isShown ||= isTerminal(STDERR) && process.env.TERM !== 'dumb';
    this.due = this.isShown ? now + REFRESH_MS : Infinity;
    if (this.isShown) process.stderr.write(`${ERASE_LINE}${NO_WRAP}${text}${WRAP}`);
  }

  erase(): void {
    if (this.isShown) process.stderr.write(ERASE_LINE);
    this.isShown = false;
  }
}
