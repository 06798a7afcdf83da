import { counted } from '../../shared/bytes/quantity';
import { printable, quote } from '../../shared/bytes/text';
import {
  callData,
  callTree,
  eachCallOf,
  treeData,
  whyNoFunction,
  type Call,
  type CallNode,
} from '../../shared/program/calls';
import { CALL_OPTIONS } from './call';
import { CommandError, EXIT, type Command, type ExitCode, type Invocation } from './command';
import { OUTPUT_OPTION, type Output } from './destination';
import { LIMIT_OPTIONS } from './limit-options';
import { printError, type Paint } from './output';
import { watchedCommand } from './watching';

const DEFAULT_DEPTH = 3;
const WRITE_INTERVAL_MS = 50;
const LINES_PER_WRITE = 1000;

export const command: Command = {
  usage: 'FILE [--export NAME] [--depth N | --of NAME] [--json] [ARG…]',
  description: [
    'Runs what eval would, and prints the calls of named functions as "name arguments = result", each under the call that made it.',
    'A part that the run never needed is _. One that it was still working on, at a limit, is ?.',
    'Exits with 0, with 1 for a faulty FILE, and with 3 at a limit. At a limit and on Ctrl+C it prints what it has so far.',
  ].join('\n\n'),
  options: {
    ...CALL_OPTIONS,
    depth: { value: 'N', short: 'd', help: `How many levels of calls to print (default ${DEFAULT_DEPTH})` },
    of: { value: 'NAME', help: 'List every call of this function instead, over the whole run' },
    parameters: { short: 'p', help: "Write each parameter's name before its argument" },
    json: { help: 'Print the calls as JSON' },
    output: OUTPUT_OPTION,
    ...LIMIT_OPTIONS,
  },
  operands: { min: 1, max: Infinity },
  run(invocation) {
    const name = invocation.option('of');
    if (name === undefined) return printTree(invocation);
    if (invocation.flag('depth')) throw invocation.wrongUsage('--depth does not go with --of');
    return printCallsOf(name, invocation);
  },
};

async function printTree(invocation: Invocation): Promise<ExitCode> {
  const given = invocation.option('depth') ?? `${DEFAULT_DEPTH}`;
  if (!/^0*[1-9]\d*$/.test(given)) {
    throw new CommandError(`--depth takes a whole number from 1, not ${quote(given)}`, EXIT.usage);
  }
  const depth = Number(given);
  const watched = await watchedCommand(invocation);
  const { output, subject } = watched;
  const tree = await watched.run(async (watch) => (await callTree(subject, { depth }, watch)).tree);
  if (invocation.flag('json')) output.print(JSON.stringify(treeData(tree)));
  else {
    const lines = new LineBuffer(output);
    const pending: [CallNode | number, number][] = [];
    const addCallsOf = ({ calls, callCount }: Pick<CallNode, 'calls' | 'callCount'>, level: number) => {
      if (callCount > calls.length) pending.push([callCount - calls.length, level]);
      for (const call of calls.toReversed()) pending.push([call, level]);
    };
    addCallsOf(tree, 0);
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [call, level] = next;
      const text =
        typeof call === 'number'
          ? `… ${counted(call, 'more call')}`
          : lineOf(call, invocation, output.paint, level + 1 === depth && call.hasUnmatched);
      lines.add(`${'  '.repeat(level)}${text}`);
      if (typeof call !== 'number' && level + 1 < depth) addCallsOf(call, level + 1);
    }
    lines.flush();
    if (tree.callCount === 0) printError('arboricx: no named function was called.');
    if (tree.unmatched !== undefined) printError(`arboricx: in an ARG, no arm matched ${tree.unmatched}.`);
  }
  return watched.finish(tree);
}

async function printCallsOf(name: string, invocation: Invocation): Promise<ExitCode> {
  const watched = await watchedCommand(invocation, name);
  const { output, subject } = watched;
  const refusal = whyNoFunction(watched, name);
  if (refusal) throw new CommandError(`there is ${refusal}`, EXIT.usage);
  const isJson = invocation.flag('json');
  const lines = new LineBuffer(output);
  let count = 0;
  // JSON too is written as it comes, so that it need not be held.
  if (isJson) lines.add('{"calls": [');
  const outcome = await watched.run((watch, stop) =>
    eachCallOf(subject, name, watch, (call) => {
      const line = isJson
        ? `${count > 0 ? ',' : ' '} ${JSON.stringify(callData(call))}`
        : lineOf(call, invocation, output.paint);
      count++;
      if (!lines.add(line)) stop();
    }),
  );
  if (isJson)
    lines.add(
      `], "steps": ${outcome.steps}${outcome.ending === 'finished' ? '' : `, "stopped": "${outcome.ending}"`}}`,
    );
  lines.flush();
  if (count === 0 && !isJson) printError(`arboricx: ${printable(name)} was not called.`);
  return watched.finish(outcome);
}

function lineOf(call: Call, invocation: Invocation, paint: Paint, isUnmatchedWithin = false): string {
  const names = invocation.flag('parameters') ? call.parameters : [];
  const given = call.arguments.map((value, at) => (names[at] ? `${paint('dim', `${names[at]}:`)}${value}` : value));
  const line = `${[paint('bold', printable(call.name)), ...given].join(' ')} = ${call.result}`;
  if (call.unmatched !== undefined) return `${line}  ${paint('yellow', `-- no arm matched ${call.unmatched}`)}`;
  return isUnmatchedWithin ? `${line}  ${paint('yellow', '-- no arm matched in a call within it')}` : line;
}

/** A write for each line would take longer than the run. */
class LineBuffer {
  private lines: string[] = [];
  private due = 0;

  constructor(private readonly output: Output) {}

  /** False once nobody is reading. */
  add(line: string): boolean {
    return (this.lines.push(line) < LINES_PER_WRITE && Date.now() < this.due) || this.flush();
  }

  flush(): boolean {
    const { lines } = this;
    this.lines = [];
    this.due = Date.now() + WRITE_INTERVAL_MS;
    return lines.length === 0 || this.output.print(lines.join('\n'));
  }
}
