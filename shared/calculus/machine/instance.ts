import { CORE_BASE64 } from './core.generated';

/** The exports of core/index.ts. Addresses come back as signed numbers. */
export interface Core {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  prepare(staticEnd: number, pendingBytes: number, youngBytes: number, limitBytes: number): number;
  start(root: number, hotAfter: number, codeBytes: number): void;
  run(fuel: number): number;
  fuelLeft(): number;
  result(): number;
}

/** Wasm memory never shrinks, so a core that has grown beyond this is left to the garbage collector. */
const MAX_IDLE_BYTES = 40 << 20;

let compiled: WebAssembly.Module | undefined;
let idle: Core | undefined;

function compile(): WebAssembly.Module {
  const text = atob(CORE_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new WebAssembly.Module(bytes);
}

/** Small runs take turns with one core, since making it costs far more than they do. */
export function takeCore(): Core {
  const core = idle ?? (new WebAssembly.Instance((compiled ??= compile())).exports as unknown as Core);
  idle = undefined;
  return core;
}

export function releaseCore(core: Core): void {
  if (core.memory.buffer.byteLength <= MAX_IDLE_BYTES) idle = core;
}
