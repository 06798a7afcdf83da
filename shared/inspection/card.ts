import { overlaps, type ByteRange } from '../bytes/range';
import { printable } from '../bytes/text';
import { writeName } from '../decompiler/5-name/variable-names';
import { isTiny } from '../calculus/tiny';
import { readings } from '../calculus/values';
import { tricuReading } from '../calculus/values/tricu';
import type { Fact, Target } from './field';
import type { Finding } from './finding';
import { GIST_LENGTH, SOURCE_WIDTH, gistOf } from './gist';
import { pathName, trailAt, type Trail } from './locate';
import { exportNames } from './node-names';
import type { Programs, Structure } from './structure';

const MAX_PARENTS = 8;
const MAX_NAMES = 10;
const MAX_FINDINGS = 3;
const MAX_READING = 200;

/** What hover and the detail pane say about a field. */
export interface Card extends ByteRange {
  readonly path: string;
  readonly value?: string;
  readonly note?: string;
  readonly meaning?: string;
  readonly facts: readonly Fact[];
  readonly findings: readonly Finding[];
  readonly target?: Target;
  /** The node that the field belongs to or names. */
  readonly node?: number;
  /** The first export that names it, as the file has it. */
  readonly exportName?: string;
  /** What it reads as, if it is a function, as a definition if it is exported. It may have several lines. */
  readonly source?: string;
  /** The nearest field around it that opens as a document. */
  readonly part?: { readonly name: string; readonly path: readonly number[] };
}

/** The names under which other files export the node with this hash. */
export type ForeignNames = (hash: string) => readonly { name: string; file: string }[];

export function cardFor(
  structure: Structure,
  trail: Trail,
  findings: readonly Finding[],
  foreignNames: ForeignNames,
): Card {
  const { field, fields } = trail;
  const { offset, length, value, note, target } = field;
  const { programs } = structure;
  const node = programs?.nodeAt(offset);
  const source = programs && node !== undefined ? functionSource(programs, node) : undefined;
  const partDepth = fields.findLastIndex(({ part }) => part);
  const partName = fields[partDepth]?.part?.name;
  return {
    path: pathName(trail),
    offset,
    length,
    value,
    note,
    target,
    node,
    exportName: programs && node !== undefined ? exportNames(programs, node)[0] : undefined,
    source,
    meaning: field.meaning ?? fields.findLast(({ meaning }) => meaning)?.meaning,
    facts: [
      ...(field.facts?.() ?? []),
      ...(node === undefined ? [] : nodeFacts(structure, node, foreignNames, source === undefined)),
    ],
    findings: findings.filter((finding) => finding.length > 0 && overlaps(finding, field)).slice(0, MAX_FINDINGS),
    part:
      partName === undefined ? undefined : { name: printable(partName, 80), path: trail.path.slice(0, partDepth + 1) },
  };
}

function functionSource(programs: Programs, root: number): string | undefined {
  const gist = gistOf(programs, { dag: programs.dag, root }, { maxLength: GIST_LENGTH, width: SOURCE_WIDTH });
  if (gist?.kind !== 'function') return undefined;
  const [name] = exportNames(programs, root);
  return name === undefined ? gist.text : `${printable(writeName(name), 80)} = ${gist.text}`;
}

function nodeFacts({ programs, fields }: Structure, node: number, foreignNames: ForeignNames, isData: boolean): Fact[] {
  if (!programs) return [];
  const computed = (label: string, value: string, target?: Target): Fact => ({ label, value, computed: true, target });
  const names = exportNames(programs, node).slice(0, MAX_NAMES);
  const hash = programs.knownHashOf(node);
  const tree = { dag: programs.dag, root: node };
  const elsewhere = hash && !isTiny(tree) ? foreignNames(hash).slice(0, MAX_NAMES) : [];
  const tricu = tricuReading(tree, MAX_READING);
  const parents = programs.parentsOf(node, MAX_PARENTS + 1);
  return [
    ...names.map((name) =>
      computed('Exported as', printable(name, 80), programs.exports.find((entry) => entry.name === name)?.range),
    ),
    ...elsewhere.map(({ name, file }) => computed('Same tree as', `${printable(name, 80)} of ${printable(file, 80)}`)),
    ...(isData ? readings(tree, MAX_READING) : []).map(({ kind, text }) => computed(`As ${kind}`, text)),
    ...(tricu?.kind === 'IO program' ? [computed('As IO program', tricu.text)] : []),
    ...parents
      .slice(0, MAX_PARENTS)
      .map((place) => computed('Parents', pathName(trailAt(fields, place.offset)!), place)),
    ...(parents.length > MAX_PARENTS ? [computed('Parents', 'and more')] : []),
  ];
}
