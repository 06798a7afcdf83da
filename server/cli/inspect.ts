import { BUNDLE_FORMAT } from '../../shared/formats/registry';
import type { Field, FieldList } from '../../shared/inspection/field';
import { isValid } from '../../shared/inspection/finding';
import { LISTING_LIMITS, listingHeading, listingLines, offsetsWorthListing } from '../../shared/inspection/listing';
import { CommandError, EXIT, type Command } from './command';
import { headline } from './diagnostic';
import { KEY_OPTION, readKey, readVerified, type VerifiedFile } from './input';
import { painter, printOut } from './output';

const LINES_PER_WRITE = 4096;

export const command: Command = {
  usage: '[--json | --content] [--all] FILE',
  description:
    'Prints the listing of a file: a line for each field, with its offset, and then its findings. Long lists are cut, and say so.\n\nExits with 0 when the file is valid, and 1 when it is not.',
  options: {
    json: { help: 'Print {file, format, valid, diagnostics, fields} instead' },
    content: {
      help: "Print a bundle's exports and metadata without offsets, for comparing; exits with 0 even if it is invalid",
    },
    all: { help: 'Do not cut the listing' },
    key: KEY_OPTION,
  },
  operands: { min: 1, max: 1 },
  async run(invocation) {
    if (['json', 'content', 'all'].filter((flag) => invocation.flag(flag)).length > 1) {
      throw new CommandError('--json, --content and --all exclude each other', EXIT.usage);
    }
    const path = invocation.operands[0]!;
    const file = await readVerified(path, await readKey(invocation));
    if (invocation.flag('content')) {
      await printContent(file);
      // Git gives up on a diff whose converter fails.
      return EXIT.ok;
    }
    if (invocation.flag('json')) printJson(path, file);
    else printListing(path, file, invocation.flag('all'));
    return isValid(file.findings) ? EXIT.ok : EXIT.failed;
  },
};

function printListing(
  path: string,
  { bytes, format, registration, index, host, findings }: VerifiedFile,
  isWhole: boolean,
): void {
  const structure = format.describe(bytes, index, host);
  const limits = isWhole ? { entriesPerList: Infinity, lines: Infinity } : LISTING_LIMITS;
  let lines = [listingHeading(path, registration.title, structure, findings)];
  for (const { text } of listingLines(structure.fields, offsetsWorthListing(structure, findings), limits)) {
    if (lines.length === LINES_PER_WRITE) {
      printOut(lines.join('\n'));
      lines = [];
    }
    lines.push(text);
  }
  const paint = painter();
  printOut([...lines, ...findings.map((finding) => headline(path, finding, paint))].join('\n'));
}

function printJson(file: string, { bytes, format, registration, index, host, findings }: VerifiedFile): void {
  const listed = (list: FieldList) =>
    Array.from({ length: Math.min(list.length, LISTING_LIMITS.entriesPerList) }, (_, i) => plain(list.at(i)!));
  const plain = ({ name, kind, offset, length, value, note, children }: Field): object => {
    const omitted = (children?.length ?? 0) - LISTING_LIMITS.entriesPerList;
    return {
      name,
      kind,
      offset,
      length,
      value,
      note,
      children: children && listed(children),
      omittedChildren: omitted > 0 ? omitted : undefined,
    };
  };
  const fields = listed(format.describe(bytes, index, host).fields);
  printOut(
    JSON.stringify({ file, format: registration.id, valid: isValid(findings), diagnostics: findings, fields }, null, 2),
  );
}

async function printContent({ bytes, registration }: VerifiedFile): Promise<void> {
  if (registration !== BUNDLE_FORMAT)
    throw new CommandError(`--content is for bundles, and this is a ${registration.title}`, EXIT.usage);
  const { content } = await import('../workers/authoring-jobs');
  printOut((await content({ bytes })).trimEnd());
}
