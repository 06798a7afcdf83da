import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const WORTH_COLLECTING_BYTES = 8 * 2 ** 20;
/** Long enough for cancelled workers to end and let go of the same memory. */
const DELAY_MS = 500;

let released = 0;
let isScheduled = false;

/** V8 feels no pressure from shared memory, so without a nudge an idle server would keep every large file it has had. */
export function noteReleased(bytes: number): void {
  released += bytes;
  if (released < WORTH_COLLECTING_BYTES || isScheduled) return;
  isScheduled = true;
  setTimeout(() => {
    [released, isScheduled] = [0, false];
    setFlagsFromString('--expose-gc');
    (runInNewContext('gc') as () => void)();
  }, DELAY_MS).unref();
}
