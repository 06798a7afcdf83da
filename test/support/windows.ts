// What a test needs and Windows may lack. Elsewhere nothing is probed, so that no test is ever skipped there.
import { spawnSync } from 'node:child_process';
import { lstatSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const isWindows = process.platform === 'win32';

export const hasProgram = (name) => !isWindows || !spawnSync(name, ['--version']).error;

/** A link takes a privilege there, and Wine only pretends to make one. */
export function canMakeLinks() {
  if (!isWindows) return true;
  const folder = mkdtempSync(join(tmpdir(), 'arboricx-'));
  try {
    symlinkSync('target', join(folder, 'link'));
    return lstatSync(join(folder, 'link')).isSymbolicLink();
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
