import type { Format, Host, Report } from '../formats/format';
import { detectFormat, type Registration } from '../formats/registry';
import type { Cause } from '../inspection/cause';
import { isValid, type Finding } from '../inspection/finding';
import type { Structure } from '../inspection/structure';

export interface VerifiedFile extends Report {
  readonly bytes: Uint8Array;
  readonly registration: Registration;
  readonly format: Format;
  readonly host: Host;
}

/** What `verify --json` says of a file, but for its name. */
export interface Verdict {
  readonly format: string;
  /** Null for a format that has none, and for a file that is no bundle at all. */
  readonly dialect: string | null;
  /** Of the whole file, where that is what it goes by. */
  readonly sha256?: string;
  readonly valid: boolean;
  readonly causes: readonly Cause[];
  readonly diagnostics: readonly Finding[];
}

/** A file of any known format. `hostFor` is told the id of the one that it has. */
export async function verifyFile(
  bytes: Uint8Array,
  fileName: string | undefined,
  hostFor: (format: string) => Host,
): Promise<VerifiedFile> {
  const registration = detectFormat(bytes, fileName);
  const format = await registration.load();
  const host = hostFor(registration.id);
  return { bytes, registration, format, host, ...(await format.verify(bytes, host)) };
}

export function verdictOf(
  { registration, findings, causes = [] }: VerifiedFile,
  { dialect, sha256 }: Structure,
): Verdict {
  return {
    format: registration.id,
    dialect: dialect?.id ?? null,
    ...(sha256 !== undefined && { sha256 }),
    valid: isValid(findings),
    causes,
    diagnostics: findings,
  };
}
