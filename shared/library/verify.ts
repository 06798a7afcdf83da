import { sha256 } from '#sha256';
import { bytesOf } from './options';
import type { Bytes, Report, VerifyOptions } from './types';

/** What `arboricx verify --json` gives for a file. An invalid file is no error: its report says what is wrong. */
export async function verify(bytes: Bytes, { fileName, publicKey }: VerifyOptions = {}): Promise<Report> {
  const host = { sha256, fileName: fileName?.replace(/^.*[/\\]/, ''), publicKey: publicKey && bytesOf(publicKey) };
  const { verdictOf, verifyFile } = await import('../program/verify');
  const verified = await verifyFile(bytesOf(bytes), host.fileName, () => host);
  const verdict = verdictOf(verified, verified.format.describe(verified.bytes, verified.index, host));
  // As JSON has it, without the fields that are undefined.
  return JSON.parse(JSON.stringify({ file: fileName, ...verdict })) as Report;
}
