import { statSync } from 'node:fs';
import { printable } from '../../shared/bytes/text';
import { ledByCauses, sumUp } from '../../shared/inspection/cause';
import { isValid, verdict, type Finding } from '../../shared/inspection/finding';
import { pinpoint } from '../../shared/inspection/remedy';
import type { Structure } from '../../shared/inspection/structure';
import { verdictOf, type Verdict, type VerifiedFile } from '../../shared/program/verify';
import { walkFolder } from '../node/find-files';
import { reasonOf } from '../node/read-file';
import { EXIT, type Command, type Invocation } from './command';
import { excerpt, headline } from './diagnostic';
import { KEY_OPTION, readKey, readVerified } from './input';
import { painter, printError, printOut } from './output';

/** Later findings get their first line only. */
const FINDINGS_WITH_BYTES = 10;
const FORMATS = ['text', 'json', 'github', 'sarif'] as const;

/** The format is null for a file that could not be read. */
type Result = { readonly file: string; readonly format: string | null } & Omit<Verdict, 'format'>;

export const command: Command = {
  usage: '[--json | --format FORMAT] PATH…',
  description:
    'Verifies files, the files of known formats in folders, or standard input (-). Of a bundle that was written wrongly, it names the mistakes.\n\nExits with 0 when all are valid, 1 when one is not or when, with --key, a section could not be checked, and 2 when one cannot be read.',
  options: {
    json: { help: 'Print [{file, format, dialect, valid, causes, diagnostics}] instead' },
    format: { value: 'FORMAT', help: 'text, json, github (annotations for a workflow) or sarif (SARIF 2.1)' },
    pinpoint: { help: 'Search for a proven repair, and point at the very byte that is wrong' },
    key: KEY_OPTION,
  },
  operands: { min: 1, max: Infinity, areAllPaths: true },
  async run(invocation) {
    const format = formatOf(invocation);
    const publicKey = await readKey(invocation);
    const results: Result[] = [];
    const unreadable = (file: string, message: string): void => {
      printError(`arboricx: ${message}`);
      results.push({
        file,
        format: null,
        dialect: null,
        valid: false,
        causes: [],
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
        const structure = verified.format.describe(verified.bytes, verified.index, verified.host);
        results.push({ file, ...verdictOf(verified, structure), diagnostics });
        if (format === 'text') printOut(report(file, verified, structure, diagnostics));
      }
    }
    if (format !== 'text') await printResults(results, format);
    const codes = results.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code));
    // Neither says anything about the file.
    if (codes.includes('unreadable') || codes.includes('bad-public-key')) return EXIT.usage;
    const unchecked = publicKey ? results.filter(isPartlyChecked) : [];
    for (const { file } of unchecked)
      printError(`arboricx: ${printable(file)} has a section that could not be checked, so --key does not pass it`);
    return results.every(({ valid }) => valid) && unchecked.length === 0 ? EXIT.ok : EXIT.failed;
  },
};

function formatOf(invocation: Invocation): (typeof FORMATS)[number] {
  const named = invocation.option('format');
  if (invocation.flag('json')) {
    if ((named ?? 'json') !== 'json') throw invocation.wrongUsage('--json and --format ask for different output');
    return 'json';
  }
  const format = FORMATS.find((known) => known === (named ?? 'text'));
  if (!format) throw invocation.wrongUsage(`--format takes one of ${FORMATS.join(', ')}`);
  return format;
}

async function printResults(results: readonly Result[], format: 'json' | 'github' | 'sarif'): Promise<void> {
  if (format === 'json') return void printOut(JSON.stringify(results, null, 2));
  const { annotations, sarifLog } = await import('./verify-formats');
  if (format === 'sarif') printOut(JSON.stringify(sarifLog(results), null, 2));
  else for (const line of results.flatMap(annotations)) printOut(line);
}

function isPartlyChecked({ valid, diagnostics }: Result): boolean {
  return valid && diagnostics.some(({ code }) => code === 'section-not-checked');
}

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

function report(
  file: string,
  { bytes, registration, causes = [] }: VerifiedFile,
  { dialect, sha256 }: Structure,
  findings: readonly Finding[],
): string {
  const paint = painter();
  const problems = ledByCauses(findings, causes);
  const shown = causes.length > 0 ? problems.slice(0, causes.length) : problems;
  const lines = shown.flatMap((finding, index) => [
    headline(file, finding, paint),
    ...(index < FINDINGS_WITH_BYTES ? excerpt(bytes, finding, paint) : []),
  ]);
  const named = dialect && (process.stdout.isTTY || !dialect.isOriginal) ? ` · ${dialect.title}` : '';
  return [
    ...lines,
    ...(causes.length > 0 ? [`${sumUp(problems)} --json lists each.`] : []),
    `${printable(file)}: ${paint(isValid(findings) ? 'green' : 'red', verdict(registration.title, findings))}${named}`,
    ...(sha256 ? [paint('dim', `  SHA-256 ${sha256}`)] : []),
  ].join('\n');
}
