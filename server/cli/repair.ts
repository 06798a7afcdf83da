import { hexOffset } from '../../shared/bytes/hex';
import { printable } from '../../shared/bytes/text';
import { remedies } from '../../shared/program/bundles';
import { BUNDLE_FORMAT } from '../../shared/formats/registry';
import { MAX_CHANGES, type Change, type RemedyOffer } from '../../shared/inspection/remedy';
import { nodeHost } from '../node/host';
import { CommandError, EXIT, type Command, type Invocation } from './command';
import { destinationOf, reporterFor, writeBundle } from './destination';
import { readBundleBytes } from './input';
import { painter } from './output';

const REWRITES = remedies.filter(({ kind }) => kind === 'rewrite');

export const command: Command = {
  usage: 'FILE (-o FILE | --dry-run) [--rewrite ID]',
  description: [
    'Finds the bundle as it was before the damage, shows what changes, and writes it only if the digests already in the file prove it. A valid bundle is copied unchanged. FILE is never overwritten unless -o names it; - is standard input.',
    `A rewrite only makes the file agree with itself, and proves nothing:\n${REWRITES.map(({ id, title }) => `  ${id.padEnd(18)} ${title}`).join('\n')}`,
    'Exits with 0 when there is a result, 1 when there is none and nothing was written, and 2 when a file cannot be read or written.',
  ].join('\n\n'),
  options: {
    output: { value: 'FILE', short: 'o', help: 'The bundle to write' },
    'dry-run': { help: 'Show what would change, and write nothing' },
    rewrite: { value: 'ID', help: 'Apply a rewrite instead of a proven repair' },
  },
  operands: { min: 1, max: 1 },
  async run(invocation) {
    const output = invocation.flag('dry-run') ? undefined : destinationOf(invocation, 'file');
    const remedy = remedyOf(invocation);
    const path = invocation.operands[0]!;
    const name = printable(path);
    const bytes = await readBundleBytes(path);
    const host = nodeHost(BUNDLE_FORMAT.id, bytes);
    const say = reporterFor(output);
    const outcome = await remedy.apply(bytes, host);
    if (outcome.done) say(report(name, remedy, outcome.summary, outcome.changes));
    else if (outcome.isNeedless) say(`${name} is valid, so there is nothing to repair.`);
    else throw new CommandError(`${name}: ${outcome.reason} Nothing was written.`, EXIT.failed);

    if (output === undefined) say('Nothing was written, since this is a dry run.');
    else {
      await writeBundle(output, outcome.done ? outcome.bytes : bytes);
      say(outcome.done ? `Wrote ${printable(output)}` : `Copied it unchanged to ${printable(output)}`);
    }
    return EXIT.ok;
  },
};

function remedyOf(invocation: Invocation): (typeof remedies)[number] {
  const ids = invocation.options('rewrite');
  if (ids.length === 0) return remedies.find(({ kind }) => kind === 'repair')!;
  const rewrite = REWRITES.find(({ id }) => id === ids[0]);
  if (rewrite && ids.length === 1) return rewrite;
  throw invocation.wrongUsage(`--rewrite takes one of ${REWRITES.map(({ id }) => id).join(', ')}`);
}

function report(name: string, { kind, title }: RemedyOffer, summary: string, changes: readonly Change[]): string {
  const paint = painter();
  const label =
    kind === 'repair' ? paint('green', 'proven repair') : paint('yellow', `${title} is a rewrite and proves nothing`);
  return [
    `${name}: ${label}. ${summary}`,
    ...changes.map(({ offset, message }) => `  ${paint('dim', `${hexOffset(offset)}:`)} ${message}`),
    ...(changes.length === MAX_CHANGES ? [`  No more than ${MAX_CHANGES} changes are listed.`] : []),
  ].join('\n');
}
