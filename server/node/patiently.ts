import { setTimeout as delay } from 'node:timers/promises';

/** What Windows says while a virus scanner or an indexer has the file open. */
const BUSY = ['EPERM', 'EACCES', 'EBUSY'];
const WAITS_MS = [10, 20, 50, 100, 200, 400, 600, 600];

/** Tries again for two seconds while the file is busy. */
export async function patiently<T>(attempt: () => Promise<T>): Promise<T> {
  for (const wait of WAITS_MS) {
    try {
      return await attempt();
    } catch (error) {
      if (!hasCode(error, BUSY)) throw error;
      await delay(wait);
    }
  }
  return attempt();
}

export function hasCode(error: unknown, codes: readonly string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException).code ?? '');
}
