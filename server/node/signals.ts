const SIGNALS: NodeJS.Signals[] = process.platform === 'win32' ? ['SIGINT'] : ['SIGINT', 'SIGTERM', 'SIGHUP'];

let writers = 0;
let held: NodeJS.Signals | undefined;
const hold = (signal: NodeJS.Signals) => (held ??= signal);

/**
 * A signal that would end the process waits until `write` is over, so that it leaves no temporary or half-written file.
 * A write of many files calls `betweenFiles` wherever it may be ended.
 */
export async function holdingSignals<T>(write: (betweenFiles: () => void) => Promise<T>): Promise<T> {
  begin();
  try {
    return await write(() => {
      if (!held) return;
      end();
      begin();
    });
  } finally {
    end();
  }
}

function begin(): void {
  if (writers++ > 0) return;
  // A signal that has a listener already, as it may in VS Code, is for that listener to deal with.
  for (const signal of SIGNALS) if (process.listenerCount(signal) === 0) process.on(signal, hold);
}

function end(): void {
  if (--writers > 0) return;
  for (const signal of SIGNALS) process.off(signal, hold);
  if (held) process.kill(process.pid, held);
  held = undefined;
}
