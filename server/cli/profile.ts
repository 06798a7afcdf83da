import { pathToFileURL } from 'node:url';
import { counted, grouped } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import { cpuProfile, placeOf, profile, profileData, type Profile } from '../../shared/program/calls';
import { CALL_OPTIONS } from './call';
import type { Command } from './command';
import { LIMIT_OPTIONS } from './limit-options';
import { printOut } from './output';
import { watchedCommand } from './watching';

export const command: Command = {
  usage: 'FILE [--export NAME] [--json] [-o FILE.cpuprofile] [ARG…]',
  description: [
    'Runs what eval would, and prints the calls of each named function, the steps of its own code, and its total with the calls that it made.',
    'Steps are those of the plain rules, so the figures are the same on every machine. Recursion counts once in a total.',
    'Exits with 0, with 1 for a faulty FILE, and with 3 at a limit. At a limit and on Ctrl+C it prints what it has so far.',
  ].join('\n\n'),
  options: {
    ...CALL_OPTIONS,
    json: { help: 'Print the figures as JSON' },
    output: { value: 'FILE', short: 'o', help: 'Also write a .cpuprofile, which VS Code and speedscope open' },
    ...LIMIT_OPTIONS,
  },
  operands: { min: 1, max: Infinity },
  async run(invocation) {
    const watched = await watchedCommand(invocation);
    const { subject, output } = watched;
    const found = await watched.run((watch) => profile(subject, watch));
    const path = invocation.option('output');
    if (path !== '-') printOut(invocation.flag('json') ? JSON.stringify(profileData(found)) : tableOf(found));
    if (path !== undefined) {
      const sourceOf = (definition: number) => {
        const { file, line, column = 0 } = placeOf(watched, definition);
        return line === undefined || file === '-' ? undefined : { url: pathToFileURL(file).href, line, column };
      };
      output.print(JSON.stringify(cpuProfile(found.stacks, sourceOf)));
    }
    return watched.finish(found);
  },
};

function tableOf({ functions, steps }: Profile): string {
  const share = (part: number) => `${((100 * part) / (steps || 1)).toFixed(1)}%`;
  const rows = [
    ['calls', 'self', '', 'total', '', 'function'],
    ...functions.map(({ name, calls, self, total }) => [
      grouped(calls),
      grouped(self),
      share(self),
      grouped(total),
      share(total),
      printable(name),
    ]),
  ];
  const widths = rows[0]!.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]!.length), 0));
  const lines = rows.map((row) =>
    row.map((cell, column) => (column < row.length - 1 ? cell.padStart(widths[column]!) : cell)).join('  '),
  );
  return [...lines, `${counted(steps, 'step')} in all`].join('\n');
}
