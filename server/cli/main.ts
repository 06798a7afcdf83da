#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { version } from '../../package.json';
import { printable } from '../../shared/bytes/text';
import { CommandError, EXIT, type Command, type ExitCode, type Invocation } from './command';
import { printError, printOut } from './output';
import { expandWildcards } from './wildcards';

/** Only the command that runs is loaded. */
const COMMANDS = new Map<string, { summary: string; load: () => Promise<{ command: Command }> }>([
  ['verify', { summary: 'Check files and report faults at their bytes', load: () => import('./verify') }],
  ['inspect', { summary: 'Print every field of a file, with its offset', load: () => import('./inspect') }],
  ['eval', { summary: 'Apply an export to arguments and print the result', load: () => import('./eval') }],
  ['calls', { summary: 'Print the calls of a run, with their results', load: () => import('./calls') }],
  ['profile', { summary: 'Print what each function costs in a run', load: () => import('./profile') }],
  ['source', { summary: 'Read trees back as source', load: () => import('./source') }],
  ['pack', { summary: 'Write a bundle from sources or other bundles', load: () => import('./pack') }],
  ['test', { summary: 'Run the tests in .lamb and .tree files', load: () => import('./test') }],
  ['diff', { summary: 'Compare the content of two bundles or sources', load: () => import('./diff') }],
  ['repair', { summary: 'Undo damage where the digests prove it', load: () => import('./repair') }],
  ['extract', { summary: 'Write the files in a Spudpack to a folder', load: () => import('./extract') }],
  ['lsp', { summary: 'Run the language server', load: () => import('./lsp') }],
]);

async function main([name, ...args]: string[]): Promise<ExitCode> {
  if (name === '--version' || name === '-V') printOut(version);
  else if (name === 'help' && args[0] !== undefined) return main([args[0], '--help']);
  else if (name === '--help' || name === '-h' || name === 'help') printOut(overview());
  else if (name === undefined) throw new CommandError(`a command is needed\n\n${overview()}`, EXIT.usage);
  else {
    const entry = COMMANDS.get(name);
    if (!entry) throw new CommandError(`there is no command "${printable(name)}"\n\n${overview()}`, EXIT.usage);
    const { command } = await entry.load();
    const invocation = parse(name, command, args);
    if (!invocation.flag('help')) return command.run(invocation);
    printOut(help(name, command));
  }
  return EXIT.ok;
}

function parse(name: string, command: Command, args: string[]): Invocation {
  const wrongUsage = (problem: string) =>
    new CommandError(`${problem}\nUsage: arboricx ${name} ${command.usage}`, EXIT.usage);
  const options = Object.entries(optionsOf(command)).map(
    ([option, { value, short }]) =>
      [option, { type: value ? 'string' : 'boolean', multiple: true, ...(short && { short }) }] as const,
  );
  let parsed;
  try {
    parsed = parseArgs({
      args: withVerbatimValues(args, command),
      options: Object.fromEntries(options),
      allowPositionals: true,
      tokens: true,
    });
  } catch (error) {
    throw wrongUsage(printable((error as Error).message.split(/\. |\n/)[0]!));
  }
  const { values, tokens } = parsed;
  const positionals = parsed.positionals.flatMap((operand, index) => {
    if (command.operands.areAllPaths) return expandWildcards(operand);
    const matches = index === 0 ? expandWildcards(operand) : [operand];
    if (matches.length === 1) return matches;
    throw wrongUsage(`${printable(operand)} matches ${matches.length} files, and ${name} takes one`);
  });
  if (!values.help && positionals.length < command.operands.min) throw wrongUsage('too few arguments');
  if (positionals.length > command.operands.max) throw wrongUsage('too many arguments');
  const all = (option: string) => {
    const given = (values[option] ?? []).map(String);
    return command.options[option]?.value === 'PATH' ? given.flatMap(expandWildcards) : given;
  };
  return {
    operands: positionals,
    flag: (option) => option in values,
    option: (option) => all(option).at(-1),
    options: all,
    inOrder: (names) =>
      tokens.flatMap((token) => {
        if (token.kind !== 'option') return token.kind === 'positional' ? { value: token.value } : [];
        const option = names.find((known) => known === token.name);
        return option ? { option, value: token.value! } : [];
      }),
    wrongUsage,
  };
}

/** `parseArgs` takes a value that starts with a dash only after `=`. */
function withVerbatimValues(args: string[], { options }: Command): string[] {
  const joined: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const arg = args[at]!;
    if (arg === '--') return [...joined, ...args.slice(at)];
    const isVerbatim = arg.startsWith('--') && options[arg.slice(2)]?.isVerbatim && at + 1 < args.length;
    joined.push(isVerbatim ? `${arg}=${args[++at]!}` : arg);
  }
  return joined;
}

function optionsOf(command: Command): Command['options'] {
  return { ...command.options, help: { short: 'h', help: 'Show this help' } };
}

function overview(): string {
  return [
    'Usage: arboricx COMMAND [OPTION…] [ARGUMENT…]',
    `Commands:\n${table([...COMMANDS].map(([name, { summary }]) => [name, summary]))}`,
    '`arboricx COMMAND --help` describes a command, and `arboricx --version` prints the version.',
  ].join('\n\n');
}

function help(name: string, command: Command): string {
  const rows = Object.entries(optionsOf(command)).map(([option, { short, value, help }]): [string, string] => [
    `${short ? `-${short}, ` : '    '}--${option}${value ? ` ${value}` : ''}`,
    help,
  ]);
  return [`Usage: arboricx ${name} ${command.usage}`, wrapped(command.description), `Options:\n${table(rows)}`].join(
    '\n\n',
  );
}

function wrapped(text: string): string {
  return text.replace(/(?=.{81})(.{1,80}) /g, '$1\n');
}

function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, text]) => `  ${term.padEnd(width)}  ${text}`).join('\n');
}

main(process.argv.slice(2)).then(
  (code) => (process.exitCode = code),
  (error: unknown) => {
    const { name, message, stack, exitCode } = error as Error & Pick<CommandError, 'exitCode'>;
    printError(`arboricx: ${name === 'CommandError' ? message : (stack ?? message)}`);
    process.exitCode = name === 'CommandError' ? exitCode : EXIT.usage;
  },
);
