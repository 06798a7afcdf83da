import { grouped } from '../../shared/bytes/quantity';
import { quote } from '../../shared/bytes/text';
import { DEFAULT_LIMITS, MAX_MEMORY_MIB, type LimitName, type Limits } from '../../shared/calculus/limits';
import { CommandError, EXIT, type Command, type Invocation } from './command';

const FLAGS: Record<LimitName, string> = {
  maxSteps: 'max-steps',
  maxMemoryMiB: 'max-memory',
  timeoutSeconds: 'timeout',
};

export const LIMIT_OPTIONS: Command['options'] = {
  [FLAGS.maxSteps]: { value: 'N', help: `Stop after this many steps (default ${grouped(DEFAULT_LIMITS.maxSteps)})` },
  [FLAGS.maxMemoryMiB]: { value: 'MIB', help: `Stop at this much memory (default ${DEFAULT_LIMITS.maxMemoryMiB})` },
  [FLAGS.timeoutSeconds]: { value: 'SECONDS', help: 'Stop after this long (default 0, which is never)' },
};

export function limitsOf(invocation: Invocation): Limits {
  const read = (limit: LimitName, expected: string, isValid: (value: number) => boolean): number => {
    const text = invocation.option(FLAGS[limit]);
    if (text === undefined) return DEFAULT_LIMITS[limit];
    // As messages print it, or as programs write it: 2,000,000 or 2_000_000 or 2e6.
    const digits = /^\d{1,3}([,_]\d{3})+$/.test(text) ? text.replace(/\D/g, '') : text;
    const value = /^\d*\.?\d+(e\d+)?$/.test(digits) ? Number(digits) : NaN;
    if (isValid(value)) return value;
    throw new CommandError(`--${FLAGS[limit]} takes ${expected}, not ${quote(text)}`, EXIT.usage);
  };
  return {
    maxSteps: read('maxSteps', 'a whole number', Number.isInteger),
    maxMemoryMiB: read(
      'maxMemoryMiB',
      `a whole number from 1 to ${MAX_MEMORY_MIB}`,
      (value) => Number.isInteger(value) && value > 0 && value <= MAX_MEMORY_MIB,
    ),
    timeoutSeconds: read('timeoutSeconds', 'a number of seconds', Number.isFinite),
  };
}

export function flagOf(limit: LimitName): string {
  return `--${FLAGS[limit]}`;
}

export function howToRaise(limit: LimitName): string {
  return `${flagOf(limit)} raises the limit.`;
}
