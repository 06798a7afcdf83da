import { counted, grouped } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import type { Programs } from '../../shared/inspection/structure';
import { spellName } from '../../shared/program/values';
import { compareBundles, type ChangedExport, type Comparison } from '../../shared/program/compare';
import { isSource } from '../../shared/program/input';
import { readInputs, readModules, WITH_OPTION, type Gathered } from './any-input';
import { bundleOf } from './as-bundle';
import { CommandError, EXIT, type Command, type Invocation } from './command';
import { COMPILER_OPTION } from './lamb-projects';
import { LIMIT_OPTIONS, limitsOf } from './limit-options';
import { painter, printOut, type Paint } from './output';

const SHORT_HASH = 8;

type Sides = readonly [Programs, Programs];

export const command: Command = {
  usage: '[--json | --source] A B',
  description: [
    'Compares what two bundles hold. Layout, node order and the encoding of the manifest are no difference.',
    'Either may be a source, as for pack. A source has no metadata, so then only the exports are compared.',
    'Exits with 0 when they are the same, 1 when they differ, 2 when one cannot be read or is invalid, and 3 at a limit.',
  ].join('\n\n'),
  options: {
    json: { help: 'Print {same, exports, metadata, nodes} instead' },
    source: { help: 'Print the decompiled definitions that differ instead, as a unified diff' },
    with: WITH_OPTION,
    compiler: COMPILER_OPTION,
    ...LIMIT_OPTIONS,
  },
  operands: { min: 2, max: 2, areAllPaths: true },
  async run(invocation) {
    if (invocation.flag('json') && invocation.flag('source'))
      throw invocation.wrongUsage('--source does not go with --json');
    const { comparison, sides, modules } = await compare(invocation).catch((error: unknown) => {
      // An invalid input must not exit with 1, which says that the two were compared.
      const isInvalid = error instanceof CommandError && error.exitCode === EXIT.failed;
      throw isInvalid ? new CommandError(error.message, EXIT.usage) : error;
    });
    if (invocation.flag('source') && !comparison.same)
      printOut(await sourceReport(invocation.operands, comparison, sides, modules));
    else if (!invocation.flag('source'))
      printOut(invocation.flag('json') ? json(comparison) : report(comparison, painter()));
    return comparison.same ? EXIT.ok : EXIT.failed;
  },
};

async function compare(invocation: Invocation): Promise<{ comparison: Comparison; sides: Sides; modules: Gathered }> {
  const limits = limitsOf(invocation);
  const inputs = await readInputs(invocation.operands);
  const modules = await readModules(invocation.options('with'), invocation.operands, invocation.option('compiler'));
  const before = await bundleOf(inputs[0]!, modules, limits);
  const after = await bundleOf(inputs[1]!, modules, limits);
  const comparison = compareBundles(before, after, { exportsOnly: inputs.some(isSource) });
  return { comparison, sides: [before.programs, after.programs], modules };
}

/** What a diff cannot show is said in lines before it, where tools that read diffs pass over them. */
async function sourceReport(
  files: readonly string[],
  { exports, metadata }: Comparison,
  sides: Sides,
  modules: Gathered,
): Promise<string> {
  const [{ diffSources }, { librariesOf, withinLimit }] = await Promise.all([
    import('../../shared/program/source-diff'),
    import('./decompiling'),
  ]);
  const libraries = await librariesOf(modules);
  const changed = exports.changed.map(({ name }) => name);
  const { lines, unexplained } = withinLimit(files.join(' or '), () => diffSources(sides, changed, libraries));
  const paint = painter();
  const painted = (line: string) =>
    line.startsWith(' ') ? line : paint(line.startsWith('@') ? 'cyan' : line.startsWith('+') ? 'green' : 'red', line);
  return [
    ...metadata.map((change) => metadataLine(change, paint)),
    ...unexplained.map(
      (name) => `${paint('yellow', 'changed')}  ${spellName(name)} is another tree that reads the same`,
    ),
    ...(lines.length > 0 ? [`--- ${printable(files[0]!)}`, `+++ ${printable(files[1]!)}`, ...lines.map(painted)] : []),
  ].join('\n');
}

function metadataLine({ field, before, after }: Comparison['metadata'][number], paint: Paint): string {
  return `${paint('yellow', 'metadata')} ${field}: ${before ?? 'none'} → ${after ?? 'none'}`;
}

/** JSON.stringify leaves some characters that a terminal acts on; their escapes are JSON too. */
function json(comparison: Comparison): string {
  return JSON.stringify(comparison, null, 2).replace(/[^\n]+/g, (line) => printable(line));
}

function report({ same, exports, metadata, nodes }: Comparison, paint: Paint): string {
  if (same) return `The same: ${counted(exports.unchanged, 'export')}, ${counted(nodes.shared, 'node')}.`;
  const counts = (['added', 'removed', 'renamed', 'changed'] as const).map(
    (kind) => `${grouped(exports[kind].length)} ${kind}`,
  );
  return [
    ...exports.added.map(({ name, hash }) => `${paint('green', 'added')}    ${spellName(name)}  ${short(hash)}`),
    ...exports.removed.map(({ name, hash }) => `${paint('red', 'removed')}  ${spellName(name)}  ${short(hash)}`),
    ...exports.renamed.map(({ from, to }) => `${paint('cyan', 'renamed')}  ${spellName(from)} → ${spellName(to)}`),
    ...exports.changed.flatMap((changed) => changeLines(changed, paint)),
    ...metadata.map((change) => metadataLine(change, paint)),
    '',
    `Exports: ${counts.join(', ')}, ${grouped(exports.unchanged)} the same.`,
    `Nodes: ${grouped(nodes.shared)} shared, ${grouped(nodes.added)} added, ${grouped(nodes.removed)} removed.`,
  ].join('\n');
}

function changeLines({ name, before, after, differences, complete }: ChangedExport, paint: Paint): string[] {
  const lines = [`${paint('yellow', 'changed')}  ${spellName(name)}  ${short(before)} → ${short(after)}`];
  let heading: string | undefined;
  for (const { path, before, after, within } of differences) {
    const values = within && `${within.before} → ${within.after}`;
    if (values && values !== heading) lines.push(`  ${values}`);
    heading = values;
    lines.push(`${values ? '    ' : '  '}${paint('dim', `at ${path}:`)} ${before} → ${after}`);
  }
  return complete ? lines : [...lines, '  … further differences are not listed'];
}

function short(hash: string): string {
  return `#${hash.slice(0, SHORT_HASH)}`;
}
