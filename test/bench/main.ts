import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { benchBrowser } from './browser';
import { benchEditing, benchPacking } from './editing';
import { benchCalls } from './calls';
import { benchEditor } from './editor';
import { benchEvaluation } from './evaluation';
import { benchReading } from './reading';
import { benchLibrary } from './library';
import { benchProjectTests } from './project-tests';
import { benchRepair } from './repair';
import { benchRequests } from './requests';
import { benchCauses, benchStartUp, benchVerification } from './verification';

/** `npm run bench` runs them all, and `npm run bench -- NAME [OPTION…]` one. See docs/performance.md. */
const BENCHMARKS: Record<string, (args: string[], scratch: string) => void | Promise<void>> = {
  verify: benchVerification,
  causes: benchCauses,
  start: benchStartUp,
  repair: benchRepair,
  requests: benchRequests,
  editor: benchEditor,
  browser: benchBrowser,
  eval: benchEvaluation,
  library: benchLibrary,
  editing: benchEditing,
  tests: benchProjectTests,
  pack: benchPacking,
  calls: benchCalls,
  source: benchReading,
};

async function main([name, ...args]: string[]): Promise<void> {
  const names = Object.keys(BENCHMARKS);
  if (name && !names.includes(name))
    throw new Error(`There is no benchmark "${name}". Choose from ${names.join(', ')}.`);
  const scratch = mkdtempSync(join(tmpdir(), 'arboricx-bench-'));
  try {
    for (const chosen of name ? [name] : names) {
      await BENCHMARKS[chosen]!(args, scratch);
      console.log();
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

void main(process.argv.slice(2));
