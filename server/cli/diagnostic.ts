import { hexByte, hexOffset, marginOffset } from '../../shared/bytes/hex';
import { contains, endOf } from '../../shared/bytes/range';
import { dumpCharacter, printable } from '../../shared/bytes/text';
import type { Finding } from '../../shared/inspection/finding';
import type { Paint } from './output';

const ROW = 16;
const MAX_ROWS = 3;
const COLOURS = { error: 'red', warning: 'yellow', info: 'cyan' } as const;

export function headline(path: string, finding: Finding, paint: Paint): string {
  const { severity, code, offset, message, isCause } = finding;
  return `${paint('bold', `${printable(path)}:${hexOffset(offset)}:`)} ${paint(COLOURS[severity], `${isCause ? 'cause' : severity}[${code}]:`)} ${message}`;
}

/** The rows of bytes around a finding, with its own underlined. */
export function excerpt(bytes: Uint8Array, finding: Finding, paint: Paint): string[] {
  if (finding.length === 0) return [];
  const first = Math.floor(finding.offset / ROW);
  const last = Math.floor((endOf(finding) - 1) / ROW);
  const lines: string[] = [];
  for (let row = Math.max(first - 1, 0); row <= Math.min(last, first + MAX_ROWS - 1); row++) {
    const cells = Array.from(bytes.subarray(row * ROW, (row + 1) * ROW), (byte, i) => ({
      byte,
      isAtFault: contains(finding, row * ROW + i),
    }));
    const hex = cells.map(({ byte, isAtFault }) =>
      isAtFault ? paint(COLOURS[finding.severity], hexByte(byte)) : hexByte(byte),
    );
    const text = cells.map(({ byte }) => dumpCharacter(byte)).join('');
    lines.push(
      `  ${paint('dim', `${marginOffset(row * ROW)} |`)} ${hex.join(' ')}${'   '.repeat(ROW - cells.length)}  ${paint('dim', text)}`,
    );
    const marks = cells
      .map(({ isAtFault }) => (isAtFault ? '^^' : '  '))
      .join(' ')
      .trimEnd();
    const more = row < last && row === first + MAX_ROWS - 1 ? ' …' : '';
    if (marks) lines.push(`  ${paint('dim', '         |')} ${paint(COLOURS[finding.severity], marks + more)}`);
  }
  return lines;
}
