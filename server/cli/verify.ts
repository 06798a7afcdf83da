import { statSync } from 'node:fs';
import { printable } from '../../shared/bytes/text';
import { isValid, verdict, type Finding } from '../../shared/inspection/finding';
import { pinpoint } from '../../shared/inspection/remedy';
import { walkFolder } from '../node/find-files';
import { reasonOf } from '../node/read-file';
import { EXIT, type Command } from './command';
import { excerpt, headline } from './diagnostic';
import { KEY_OPTION, readKey, readVerified, type VerifiedFile } from './input';
import { painter, printError, printOut } from './output';

/** Later findings get their first line only. */
const FINDINGS_WITH_BYTES = 10;

interface Result {
  readonly file: string;
  /** Null for a file that could not be read. */
  readonly format: string | null;
  readonly valid: boolean;
  readonly diagnostics: readonly Finding[];
}

export const command: Command = {
  usage: '[--json] PATH…',
  description:
    'Verifies files, the files of known formats in folders, or standard input (-).\n\nExits with 0 when all are valid, 1 when one is not, and 2 when one cannot be read.',
  options: {
    json: { help: 'Print [{file, format, valid, diagnostics}] instead' },
    pinpoint: { help: 'Search for a proven repair, and point at the very byte that is wrong' },
    key: KEY_OPTION,
  },
  operands: { min: 1, max: Infinity },
  async run(invocation) {
    const publicKey = await readKey(invocation);
    const results: Result[] = [];
    const unreadable = (file: string, message: string): void => {
      printError(`arboricx: ${message}`);
      results.push({
        file,
        format: null,
        valid: false,
        diagnostics: [{ code: 'unreadable', severity: 'error', offset: 0, length: 0, message }],
      });
    };
    for (const operand of invocation.operands) {
      for (const file of await filesOf(operand, unreadable)) {
        const verified = await readVerified(file, publicKey).catch((error: unknown) =>
          unreadable(file, (error as Error).message),
        );
        if (!verified) continue;
        const diagnostics = invocation.flag('pinpoint') ? await pinpointed(verified) : verified.findings;
        results.push({ file, format: verified.registration.id, valid: isValid(diagnostics), diagnostics });
        if (!invocation.flag('json')) printOut(report(file, verified, diagnostics));
      }
    }
    if (invocation.flag('json')) printOut(JSON.stringify(results, null, 2));
    const codes = results.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code));
    // Neither says anything about the file.
    if (codes.includes('unreadable') || codes.includes('bad-public-key')) return EXIT.usage;
    return results.every(({ valid }) => valid) ? EXIT.ok : EXIT.failed;
  },
};

async function filesOf(operand: string, unreadable: (path: string, message: string) => void): Promise<string[]> {
  if (!isFolder(operand)) return [operand];
  const files: string[] = [];
  const entries = walkFolder(operand, (folder, error) =>
    unreadable(folder, `cannot read ${printable(folder)}: ${reasonOf(error)}`),
  );
  for await (const { path, isKnownFormat } of entries) if (isKnownFormat) files.push(path);
  if (files.length === 0) printError(`arboricx: ${printable(operand)} has no files of a known format`);
  return files;
}

function isFolder(path: string): boolean {
  try {
    return path !== '-' && statSync(path).isDirectory();
  } catch {
    // Reading it as a file reports why.
    return false;
  }
}

async function pinpointed({ bytes, findings, format, host }: VerifiedFile): Promise<readonly Finding[]> {
  const repair = format.remedies?.find(({ kind }) => kind === 'repair');
  const outcome = repair && !isValid(findings) ? await repair.apply(bytes, host) : undefined;
  return outcome?.done ? pinpoint(findings, outcome.changes) : findings;
}

function report(file: string, { bytes, registration }: VerifiedFile, findings: readonly Finding[]): string {
  const paint = painter();
  const lines = findings.flatMap((finding, index) => [
    headline(file, finding, paint),
    ...(index < FINDINGS_WITH_BYTES ? excerpt(bytes, finding, paint) : []),
  ]);
  return [
    ...lines,
    `${printable(file)}: ${paint(isValid(findings) ? 'green' : 'red', verdict(registration.title, findings))}`,
  ].join('\n');
}
