import { DEFAULT_LIMITS, type LimitName, type Limits } from '../calculus/limits';
import { ArgumentError } from './errors';
import type { Bytes, RunOptions } from './types';

/** By its tag, since an array from another realm, such as a frame or a test runner's, is of another class. */
export function isOfType(value: unknown, type: 'Uint8Array' | 'ArrayBuffer'): boolean {
  return Object.prototype.toString.call(value) === `[object ${type}]`;
}

/** Plain JavaScript may pass anything. */
export function bytesOf(given: Bytes): Uint8Array {
  if (isOfType(given, 'ArrayBuffer')) return new Uint8Array(given);
  if (!isOfType(given, 'Uint8Array'))
    throw new ArgumentError('Expected the bytes of a file, as a Uint8Array or an ArrayBuffer.');
  const { buffer, byteOffset, length } = given as Uint8Array;
  // The `slice` of Node's Buffer makes no copy, so a repair would change the caller's bytes.
  return new Uint8Array(buffer, byteOffset, length);
}

export function limitsOf(options: RunOptions): Limits {
  const limit = (name: LimitName) => {
    const value: unknown = options[name];
    if (value === undefined) return DEFAULT_LIMITS[name];
    if (typeof value === 'number' && (value > 0 || (value === 0 && name !== 'maxMemoryMiB'))) return value;
    throw new ArgumentError(`${name} must be a positive number.`);
  };
  return { maxSteps: limit('maxSteps'), maxMemoryMiB: limit('maxMemoryMiB'), timeoutSeconds: limit('timeoutSeconds') };
}
