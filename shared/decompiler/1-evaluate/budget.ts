/** Bounds the decompiler's work. What runs out of budget is shown in a plainer form. */

/** Calls inside calls, while reducing and while lifting. It keeps the stack small whatever the input. */
const MAX_DEPTH = 1200;

class OverBudget extends Error {}
/** One for all, as it is thrown often and nobody looks at its stack. */
const OVER_BUDGET = new OverBudget('The decompiler is past its budget.');

export function giveUp(): never {
  throw OVER_BUDGET;
}

/** Counts steps rather than time, so that a file reads the same on every machine. */
export class Budget {
  depth = 0;
  private spent = 0;

  /** `onAttempt` may throw, to end all the work. */
  constructor(
    private ceiling: number,
    private readonly onAttempt?: () => void,
  ) {}

  get isSpent(): boolean {
    return this.spent > this.ceiling;
  }

  spend(steps = 1): void {
    this.spent += steps;
    if (this.isSpent || this.depth > MAX_DEPTH) giveUp();
  }

  /** Starts afresh. */
  refill(steps: number): void {
    this.ceiling = this.spent + steps;
  }

  /** What `work` gives, or undefined if it takes over `steps` or over what is left. */
  attempt<Result>(steps: number, work: () => Result): Result | undefined {
    const { ceiling, depth } = this;
    this.onAttempt?.();
    if (this.isSpent) return undefined;
    this.ceiling = Math.min(ceiling, this.spent + steps);
    try {
      return work();
    } catch (thrown) {
      if (thrown !== OVER_BUDGET) throw thrown;
      return undefined;
    } finally {
      this.ceiling = ceiling;
      this.depth = depth;
    }
  }
}
