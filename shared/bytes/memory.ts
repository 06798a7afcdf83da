export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Memory that is shared if the file's is, so that what is worked out about it reaches other threads without a copy. */
export function memoryBeside(file: Uint8Array, byteLength: number): ArrayBufferLike {
  return file.buffer instanceof ArrayBuffer ? new ArrayBuffer(byteLength) : new SharedArrayBuffer(byteLength);
}
