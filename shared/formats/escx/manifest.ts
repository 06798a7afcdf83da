import { parse, TomlDate, TomlError, type TomlTable, type TomlValue } from 'smol-toml';
import { byteSize, counted } from '../../bytes/quantity';
import { between, type ByteRange } from '../../bytes/range';
import { decodeUtf8, encodeUtf8, printable, quote } from '../../bytes/text';
import type { Findings } from './codes';
import { placeOf, type ExpandedContent } from './content';
import { MAX_MANIFEST_BYTES } from './limits';

/** What the other sections are compared with, and what the editor shows. */
export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly description?: string;
  readonly license?: string;
  readonly publisher?: string;
  readonly apiVersion?: string;
  readonly packageId?: string;
  readonly compiledHash?: string;
}

const REQUIRED = {
  package: ['name', 'version', 'description', 'license', 'repository'],
  publisher: ['id', 'name', 'signing_key_id'],
  escir: ['api_version', 'min_platform_version'],
  dependencies: [],
  pricing: ['license_type', 'share_price', 'private_price'],
  telemetry: ['schema_hash', 'metrics', 'aggregate_window', 'cohort_min_size'],
};

export function readManifest(content: ExpandedContent, findings: Findings): Manifest | undefined {
  const { bytes, section } = content;
  if (bytes.length > MAX_MANIFEST_BYTES) {
    const message = `The manifest has ${counted(bytes.length, 'byte')}; expected at most ${byteSize(MAX_MANIFEST_BYTES)}.`;
    findings.add('manifest-too-large', section.entry.number('expanded size'), message);
    return undefined;
  }
  const text = decodeUtf8(bytes);
  if (text === undefined) {
    findings.add('bad-manifest', section.range, 'The manifest holds bytes that are not UTF-8; expected TOML text.');
    return undefined;
  }
  const lines = new Lines(text, content);
  try {
    return checkTables(parse(text, { integersAsBigInt: 'asNeeded' }), lines, findings);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = printable(error.message.split('\n', 1)[0]!.replace('Invalid TOML document: ', ''), 120);
    const message = `The manifest is not TOML at line ${error.line}, column ${error.column}: ${reason}.`;
    findings.add('bad-manifest', lines.place(error.line - 1), message);
    return undefined;
  }
}

function checkTables(document: TomlTable, lines: Lines, findings: Findings): Manifest {
  // Later versions of the platform renamed the table.
  const runtime = !('escir' in document) && 'flir' in document ? 'flir' : 'escir';
  for (const [listed, keys] of Object.entries(REQUIRED)) {
    const name = listed === 'escir' ? runtime : listed;
    const table = tableOf(document[name]);
    if (!table)
      findings.add('manifest-field-missing', lines.find(name), `The manifest has no [${name}] table; expected one.`);
    for (const key of table ? keys.filter((key) => !(key in table)) : []) {
      findings.add(
        'manifest-field-missing',
        lines.find(name),
        `The manifest's [${name}] table has no ${key}; expected one.`,
      );
    }
  }

  const textAt = (table: string, key: string): string | undefined => {
    const value = tableOf(document[table])?.[key];
    if (value === undefined || typeof value === 'string') return value;
    const message = `The value of ${quote(key, 60)} in the manifest's [${table}] table is not a string; expected one.`;
    findings.add('bad-manifest', lines.find(table, key), message);
    return undefined;
  };
  for (const dependency of Object.keys(tableOf(document.dependencies) ?? {})) textAt('dependencies', dependency);
  return {
    name: textAt('package', 'name'),
    version: textAt('package', 'version'),
    description: textAt('package', 'description'),
    license: textAt('package', 'license'),
    publisher: textAt('publisher', 'name'),
    apiVersion: textAt(runtime, 'api_version'),
    packageId: textAt('package', 'package_id') ?? textAt(runtime, 'package_id'),
    compiledHash: textAt('package', 'compiled_hash') ?? textAt(runtime, 'compiled_hash'),
  };
}

function tableOf(value: TomlValue | undefined): TomlTable | undefined {
  return typeof value === 'object' && !Array.isArray(value) && !(value instanceof TomlDate) ? value : undefined;
}

/** The parser gives no places for values, so findings are placed by the look of each line. */
class Lines {
  private readonly ranges: ByteRange[] = [];
  private readonly named = new Map<string, number>();

  constructor(
    text: string,
    private readonly content: ExpandedContent,
  ) {
    let [offset, table] = [0, ''];
    for (const [index, line] of text.split('\n').entries()) {
      const { length } = encodeUtf8(line);
      this.ranges.push({ offset, length });
      offset += length + 1;
      const heading = /^\s*\[\s*(\w+)\s*\]/.exec(line)?.[1];
      const key = /^\s*["']?([^\s"'=]+)["']?\s*=/.exec(line)?.[1];
      table = heading ?? table;
      if (heading ?? key) this.named.set(heading ?? `${table}.${key!}`, index);
    }
  }

  /** The line of a key, or else of its table, or else the whole manifest. */
  find(table: string, key = ''): ByteRange {
    return this.place(this.named.get(`${table}.${key}`) ?? this.named.get(table) ?? -1);
  }

  place(line: number): ByteRange {
    return placeOf(this.content, this.ranges[line] ?? between(0, this.content.bytes.length));
  }
}
