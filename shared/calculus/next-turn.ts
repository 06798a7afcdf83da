/** A timer would idle for a millisecond on Node, and for four or far more in a browser. */
export function nextTurn(): Promise<void> {
  const { setImmediate: soon } = globalThis as { setImmediate?: (resume: () => void) => void };
  if (soon) return new Promise((resume) => soon(resume));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resume) => {
    port1.onmessage = () => {
      port1.close();
      resume();
    };
    port2.postMessage(undefined);
  });
}
