import { createReadStream, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { MAX_FILE_BYTES, tooLarge } from '../../shared/bytes/limits';
import { printable } from '../../shared/bytes/text';
import type { Bundle } from '../../shared/program/bundles';
import { BUNDLE_FORMAT, detectFormat, notABundle } from '../../shared/formats/registry';
import { isTricuSource, TRICU_SOURCE } from '../../shared/formats/tricu-source';
import { cite, firstError } from '../../shared/inspection/finding';
import type { Programs } from '../../shared/inspection/structure';
import { verifyFile, type VerifiedFile } from '../../shared/program/verify';
import { nodeHost } from '../node/host';
import { readRegularFile, readStream, reasonOf } from '../node/read-file';
import { CommandError, EXIT, type Invocation, type OptionSpec } from './command';

export const KEY_OPTION: OptionSpec = {
  value: 'FILE',
  help: 'The ML-DSA-87 public key to check .escx signatures with',
};

/** `-` is standard input. */
export async function readInput(path: string, limit = MAX_FILE_BYTES): Promise<Uint8Array> {
  try {
    if (path === '-') return await readStream(process.stdin, limit);
    const stats = statSync(path);
    if (stats.isFile() && stats.size > limit) throw new Error(tooLarge(stats.size, limit));
    return stats.isFile() || stats.isDirectory()
      ? await readRegularFile(path)
      : await readStream(createReadStream(path), limit);
  } catch (error) {
    throw new CommandError(`cannot read ${printable(path)}: ${reasonOf(error)}`, EXIT.usage);
  }
}

export async function readKey(invocation: Invocation): Promise<Uint8Array | undefined> {
  const path = invocation.option('key');
  return path === undefined ? undefined : readInput(path);
}

export async function readVerified(path: string, publicKey?: Uint8Array): Promise<VerifiedFile> {
  const bytes = await readInput(path);
  const place =
    path === '-' ? {} : { fileName: basename(path), readSibling: (name: string) => readSibling(path, name) };
  return verifyFile(bytes, place.fileName, (format) => nodeHost(format, bytes, { ...place, publicKey }));
}

export async function readBundleBytes(path: string): Promise<Uint8Array> {
  return expectBundle(path, await readInput(path));
}

export function refuseTricuSource(path: string, bytes: Uint8Array): void {
  if (isTricuSource(path, bytes)) throw new CommandError(`${printable(path)}: ${TRICU_SOURCE}`, EXIT.failed);
}

function expectBundle(path: string, bytes: Uint8Array): Uint8Array {
  refuseTricuSource(path, bytes);
  const format = detectFormat(bytes, path);
  if (format !== BUNDLE_FORMAT) throw new CommandError(`${printable(path)}: ${notABundle(format)}.`, EXIT.failed);
  return bytes;
}

/** Ends the command with the bundle's first fault, if it has one. */
export async function validBundle(path: string, bytes: Uint8Array): Promise<Bundle & { programs: Programs }> {
  expectBundle(path, bytes);
  const { openBundle } = await import('../../shared/program/open-bundle');
  const bundle = await openBundle(bytes, nodeHost(BUNDLE_FORMAT.id, bytes));
  const fault = firstError(bundle.findings);
  if (!fault) return { ...bundle, programs: bundle.programs! };
  const message = `${printable(path)} is not a valid bundle: ${cite(fault)}`;
  throw new CommandError(message, EXIT.failed);
}

function readSibling(path: string, name: string): Promise<Uint8Array | undefined> {
  return readRegularFile(join(dirname(path), basename(name))).catch(() => undefined);
}
