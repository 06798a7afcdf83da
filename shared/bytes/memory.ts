export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Memory that is shared if the file's is, so that what is worked out about it reaches other threads without a copy. */
export function memoryBeside(file: Uint8Array, byteLength: number): ArrayBufferLike {
  return file.buffer instanceof ArrayBuffer ? new ArrayBuffer(byteLength) : new SharedArrayBuffer(byteLength);
}

const CACHE_LINE = 64;
const sink = new Int32Array(1);

/** Brings bytes into the cache many lines at a time, ahead of a loop that would wait for each in turn. */
export function prefetch(bytes: Uint8Array, start: number, end: number): void {
  let sum = 0;
  for (let at = start, stop = Math.min(end, bytes.length); at < stop; at += CACHE_LINE) sum |= bytes[at]!;
  sink[0] = sum;
}
