import { CORE } from './core.generated';

/** The exports of core/index.ts. Addresses come back as signed numbers. */
export interface Core {
  readonly memory: WebAssembly.Memory;
  readonly table: WebAssembly.Table;
  reset(
    staticEnd: number,
    applications: number,
    hotAfter: number,
    compileAfter: number,
    codeBytes: number,
    stepsPerTick: number,
  ): void;
  prepare(applications: number, youngBytes: number, limitBytes: number): number;
  fold(): void;
  openMemo(memoBytes: number, lookupSteps: number, allowance: number): void;
  start(root: number): void;
  run(limit: number): number;
  steps(): number;
  writeBatch(): number;
  moduleBytes(): number;
  adoptBatch(firstIndex: number, count: number): void;
  writeResult(): number;
  resultStart(): number;
}

/** Wasm memory never shrinks, so a core that has grown beyond this is left to the garbage collector. */
const MAX_IDLE_BYTES = 64 << 20;
/** Until then, one up to this size may serve again. To grow a new one sets off full collections of the engine's own heap. */
const MAX_SPARE_BYTES = 512 << 20;

let compiled: WebAssembly.Module | undefined;
let idle: Pick<WeakRef<Core>, 'deref'> | undefined;

/** The bytes are kept as JSON, since no loop that decodes them is as fast while the engine is cold. */
function compile(): WebAssembly.Module {
  const words = new Int32Array(JSON.parse(CORE.words) as number[]);
  return new WebAssembly.Module(new Uint8Array(words.buffer, 0, CORE.length));
}

/** Small runs take turns with one core, since making it costs far more than they do. */
export function takeCore(): Core {
  const core = idle?.deref() ?? (new WebAssembly.Instance((compiled ??= compile())).exports as unknown as Core);
  idle = undefined;
  return core;
}

export function releaseCore(core: Core): void {
  const { byteLength } = core.memory.buffer;
  if (byteLength <= MAX_IDLE_BYTES) idle = { deref: () => core };
  else if (byteLength <= MAX_SPARE_BYTES) idle = new WeakRef(core);
}
