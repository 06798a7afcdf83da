import { printable } from '../../shared/bytes/text';
import { BUNDLE_FORMAT, notABundle } from '../../shared/formats/registry';
import type { FieldList } from '../../shared/inspection/field';
import { isValid } from '../../shared/inspection/finding';
import { LISTING_LIMITS, listingHeading, listingLines, offsetsWorthListing } from '../../shared/inspection/listing';
import { CommandError, EXIT, type Command } from './command';
import { headline } from './diagnostic';
import { KEY_OPTION, readKey, readVerified } from './input';
import type { VerifiedFile } from '../../shared/program/verify';
import { painter, printError, printOut } from './output';

const LINES_PER_WRITE = 4096;

export const command: Command = {
  usage: '[--json] [--all | --content | --strings] FILE',
  description:
    'Prints the listing of a file: a line for each field, with its offset, and then its findings. Long lists are cut, and say so.\n\nExits with 0 when the file is valid, and 1 when it is not.',
  options: {
    json: { help: 'Print {file, format, dialect, valid, diagnostics, fields} instead' },
    content: {
      help: "Print a bundle's exports and metadata without offsets, for comparing; exits with 0 even if it is invalid",
    },
    strings: {
      help: "Print a bundle's strings, each with the definitions that use it; with --json, as {file, strings}",
    },
    all: { help: 'Do not cut long lists' },
    key: KEY_OPTION,
  },
  operands: { min: 1, max: 1 },
  async run(invocation) {
    if (invocation.flag('content') && (invocation.flag('json') || invocation.flag('all')))
      throw invocation.wrongUsage('--content goes with neither --json nor --all');
    if (invocation.flag('strings') && (invocation.flag('content') || invocation.flag('all')))
      throw invocation.wrongUsage('--strings goes with neither --content nor --all');
    const path = invocation.operands[0]!;
    const file = await readVerified(path, await readKey(invocation));
    if (invocation.flag('content')) {
      await printContent(file);
      // Git gives up on a diff whose converter fails.
      return EXIT.ok;
    }
    if (invocation.flag('strings')) await printStrings(path, file, invocation.flag('json'));
    else printLines((invocation.flag('json') ? json : listing)(path, file, invocation.flag('all')));
    return isValid(file.findings) ? EXIT.ok : EXIT.failed;
  },
};

/** In batches, since all of a large file would not fit in one string. */
function printLines(lines: Iterable<string>): void {
  let batch: string[] = [];
  for (const line of lines) {
    if (batch.length === LINES_PER_WRITE) {
      if (!printOut(batch.join('\n'))) return;
      batch = [];
    }
    batch.push(line);
  }
  printOut(batch.join('\n'));
}

function* listing(
  path: string,
  { bytes, format, registration, index, host, findings }: VerifiedFile,
  isWhole: boolean,
): Generator<string> {
  const structure = format.describe(bytes, index, host);
  const limits = isWhole ? { entriesPerList: Infinity, lines: Infinity } : LISTING_LIMITS;
  yield listingHeading(path, registration.title, structure, findings);
  for (const { text } of listingLines(structure.fields, offsetsWorthListing(structure, findings), limits)) yield text;
  const paint = painter();
  for (const finding of findings) yield headline(path, finding, paint);
}

function* json(
  file: string,
  { bytes, format, registration, index, host, findings }: VerifiedFile,
  isWhole: boolean,
): Generator<string> {
  const most = isWhole ? Infinity : LISTING_LIMITS.entriesPerList;
  const opened = (members: object, list: string) => `${JSON.stringify(members).slice(0, -1)},"${list}":[`;
  function* fieldLines(list: FieldList, indent: string): Generator<string> {
    const count = Math.min(list.length, most);
    for (let i = 0; i < count; i++) {
      const { name, kind, offset, length, value, note, children } = list.at(i)!;
      const omittedChildren = children && children.length > most ? children.length - most : undefined;
      const members = { name, kind, offset, length, value, note, omittedChildren };
      const comma = i + 1 < count ? ',' : '';
      if (children) {
        yield indent + opened(members, 'children');
        yield* fieldLines(children, `${indent}  `);
        yield `${indent}]}${comma}`;
      } else yield indent + JSON.stringify(members) + comma;
    }
  }
  const { dialect, sha256, fields } = format.describe(bytes, index, host);
  const kind = { format: registration.id, dialect: dialect?.id ?? null, sha256 };
  yield opened({ file, ...kind, valid: isValid(findings), diagnostics: findings }, 'fields');
  yield* fieldLines(fields, '  ');
  yield ']}';
}

async function printContent({ bytes, registration, host }: VerifiedFile): Promise<void> {
  if (registration !== BUNDLE_FORMAT) throw new CommandError(`--content: ${notABundle(registration)}.`, EXIT.usage);
  const { content } = await import('../jobs/authoring-jobs');
  printOut((await content({ bytes }, host)).trimEnd());
}

async function printStrings(
  path: string,
  { bytes, format, registration, index, host, findings }: VerifiedFile,
  isJson: boolean,
): Promise<void> {
  if (registration !== BUNDLE_FORMAT) throw new CommandError(`--strings: ${notABundle(registration)}.`, EXIT.usage);
  const [{ programStrings, stringLines }, { withinLimit }] = await Promise.all([
    import('../../shared/program/decompile'),
    import('./decompiling'),
  ]);
  const { programs } = format.describe(bytes, index, host);
  const strings = programs ? withinLimit(path, () => programStrings(programs)) : [];
  if (isJson) printOut(printable(JSON.stringify({ file: path, strings })));
  else if (strings.length > 0) printLines(stringLines(strings));
  if (!isValid(findings)) printError(`arboricx: ${printable(path)} is not valid, so strings may be missing.`);
}
