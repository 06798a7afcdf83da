import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../package.json';
import { hexOffset } from '../../shared/bytes/hex';
import type { ByteRange } from '../../shared/bytes/range';
import { printable } from '../../shared/bytes/text';
import { ledByCauses, sumUp, type Cause } from '../../shared/inspection/cause';
import type { Finding } from '../../shared/inspection/finding';

interface Verified {
  readonly file: string;
  readonly causes: readonly Cause[];
  readonly diagnostics: readonly Finding[];
}

const COMMANDS = { error: 'error', warning: 'warning', info: 'notice' };
const LEVELS = { error: 'error', warning: 'warning', info: 'note' };

/** Workflow commands of GitHub Actions. A step shows ten errors at most, so what follows from a cause is summed up. */
export function annotations({ file, causes, diagnostics }: Verified): string[] {
  const data = (text: string) => text.replace(/[%\r\n]/g, encodeURIComponent);
  const property = (text: string) => data(text).replace(/[:,]/g, encodeURIComponent);
  const place = file === '-' ? '' : `file=${property(printable(file.replaceAll(sep, '/')))},`;
  const command = (name: string, title: string, text: string) =>
    `::${name} ${place}title=${property(title)}::${data(`${printable(file)}:${text}`)}`;
  const problems = ledByCauses(diagnostics, causes);
  const lines = (causes.length > 0 ? problems.slice(0, causes.length) : problems).map(
    ({ severity, code, offset, message }) => command(COMMANDS[severity], code, `${hexOffset(offset)}: ${message}`),
  );
  return causes.length > 0 ? [...lines, command('notice', 'consequences', ` ${sumUp(problems)}`)] : lines;
}

/** A log in SARIF 2.1.0. */
export function sarifLog(files: readonly Verified[]): object {
  const problems = files.flatMap(({ file, causes, diagnostics }) =>
    ledByCauses(diagnostics, causes).map((problem) => ({ artifactLocation: locationOf(file), problem })),
  );
  const codes = [...new Set(problems.map(({ problem }) => problem.code))];
  const results = problems.map(({ artifactLocation, problem }) => {
    const { code, severity, message, fix, isCause } = problem;
    const replacement = fix && {
      deletedRegion: regionOf(fix),
      insertedContent: { binary: Buffer.from(fix.hex, 'hex').toString('base64') },
    };
    return {
      ruleId: code,
      ruleIndex: codes.indexOf(code),
      level: LEVELS[severity],
      message: messageOf(message),
      locations: [{ physicalLocation: { artifactLocation, region: regionOf(problem) } }],
      fixes: fix && [
        { description: messageOf(fix.title), artifactChanges: [{ artifactLocation, replacements: [replacement] }] },
      ],
      properties: isCause && { tags: ['cause'] },
    };
  });
  return {
    $schema: 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'arboricx', version, rules: codes.map((id) => ({ id })) } },
        artifacts: [...new Set(files.map(({ file }) => file))].map((file) => ({ location: locationOf(file) })),
        results,
      },
    ],
  };
}

function locationOf(file: string): { uri: string } {
  if (isAbsolute(file)) return { uri: pathToFileURL(file).href };
  return { uri: file.replaceAll(sep, '/').split('/').map(encodeURIComponent).join('/') };
}

function regionOf({ offset, length }: ByteRange): object {
  return { byteOffset: offset, byteLength: length };
}

/** Braces would start a placeholder, and brackets a link (sections 3.11.5 and 3.11.6 of SARIF). */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, '$&$&').replace(/(\\*)([[\]])/g, '$1$1\\$2') };
}
