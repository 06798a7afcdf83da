import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { STATIC_START, WORD } from '../shared/calculus/machine/layout';
import { ROOT } from './paths';

const MACHINE = join(ROOT, 'shared/calculus/machine');
const CORE = join(MACHINE, 'core');
const OUTPUT = join(MACHINE, 'core.generated.ts');
const PAGE_BYTES = 1 << 16;
/** Each time that the memory grows, the engine may collect its own garbage, so a short run is spared that. */
const FIRST_HEAP_BYTES = 6 << 20;
// The core manages all of its memory itself, so it needs no runtime.
const OPTIONS = [
  '-O3',
  '--noAssert',
  '--disableWarning',
  '201',
  '--exportTable',
  '--runtime',
  'stub',
  '--initialMemory',
  String((STATIC_START + FIRST_HEAP_BYTES) / PAGE_BYTES),
];

function fingerprint(): string {
  const hash = createHash('sha256').update(readFileSync(__filename));
  const sources = readdirSync(CORE, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  for (const name of ['../layout.ts', ...sources.sort()]) hash.update(readFileSync(join(CORE, name)));
  return hash.digest('hex');
}

async function compile(): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc');
  let binary: Uint8Array | undefined;
  const { error } = await main(['index.ts', '--baseDir', CORE, '--outFile', 'core.wasm', ...OPTIONS], {
    stderr: process.stderr,
    writeFile: (_name, contents) => void (binary = contents as Uint8Array),
  });
  if (error || !binary) throw new Error("The evaluator's core does not compile.");
  return binary;
}

/** Compiles the evaluator's core from AssemblyScript into a module that holds its bytes, unless that is current. */
export async function buildWasm(): Promise<void> {
  const heading = `// Written by scripts/build-wasm.ts from sources with the hash ${fingerprint()}.\n`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(heading)) return;
  const bytes = await compile();
  const words = new Int32Array(Math.ceil(bytes.length / WORD));
  new Uint8Array(words.buffer).set(bytes);
  // A build that runs at the same time must never read half a file.
  const partial = join(MACHINE, `${process.pid}.generated.ts`);
  writeFileSync(partial, `${heading}export const CORE = { length: ${bytes.length}, words: '[${words.join()}]' };\n`);
  renameSync(partial, OUTPUT);
}
