import { hexPreview } from '../../../bytes/hex';
import { counted } from '../../../bytes/quantity';
import { between, endOf, slice, type ByteRange } from '../../../bytes/range';
import { Reader } from '../../../bytes/reader';
import { printable } from '../../../bytes/text';
import { UNKNOWN } from '../../../calculus/dag';
import {
  field,
  lazyList,
  numberField,
  unclaimedField,
  type Fact,
  type Field,
  type FieldDetails,
  type FieldList,
} from '../../../inspection/field';
import { exportNames } from '../../../inspection/node-names';
import type { Programs } from '../../../inspection/structure';
import { NODE_KINDS } from '../constants';
import type { ReferenceField } from '../manifest/model';
import type { Nodes } from './table';

const KIND_MEANINGS = {
  leaf: 'A leaf: the tree △, with no children.',
  stem: 'A stem: △ applied to one child.',
  fork: 'A fork: △ applied to two children.',
};

/** The nodes are undefined while verification runs, and afterwards if none could be read. */
export interface Described<Kind extends Nodes = Nodes> {
  readonly bytes: Uint8Array;
  readonly isVerified: boolean;
  readonly nodes: Kind | undefined;
  readonly programs: Programs | undefined;
}

/** What one kind of nodes shows in its own way. */
export interface NodeLook<Kind extends Nodes> {
  /** The payload lengths, in words. */
  readonly lengths: string;
  reference(stored: Uint8Array): Required<Pick<FieldDetails, 'value' | 'brief' | 'meaning'>>;
  /** Reads the fields that come before the payload's length. */
  head(nodes: Kind, node: number, reader: Reader): Field[];
  /** What follows the kind in the entry's row, and what copying the row gives. */
  label(nodes: Kind, node: number): { brief: string; exact: () => string };
  identity(nodes: Kind, node: number): Fact[];
}

/** Makes the fields of node entries, and of what names a node, when they are asked for. */
export class NodeFields<Kind extends Nodes = Nodes> {
  constructor(
    private readonly bundle: Described<Kind>,
    private readonly look: NodeLook<Kind>,
  ) {}

  sectionChildren(section: ByteRange, countSize: number): FieldList {
    const { bytes, isVerified, nodes } = this.bundle;
    if (section.length < countSize || (isVerified && !nodes)) return [unclaimedField(bytes, section)];
    const reader = new Reader(bytes, section);
    const count = numberField('count', 'length', countSize === 4 ? reader.u32('count') : reader.u64('count'), {
      meaning: 'How many node entries follow.',
    });
    const rest = between(nodes?.index.starts[nodes.count] ?? endOf(count), endOf(section));
    const entryCount = nodes?.count ?? 0;
    const list = lazyList(1 + entryCount + Number(rest.length > 0), (index) => {
      if (index === 0) return count;
      if (!nodes)
        return field('entries', 'bytes', rest, {
          note: 'verifying…',
          meaning: 'The nodes are shown once they are verified.',
        });
      return index <= entryCount ? this.entry(nodes, index - 1) : unclaimedField(bytes, rest);
    });
    if (!nodes) return list;
    return { ...list, offsetAt: (index) => (index === 0 ? count.offset : nodes.index.starts[index - 1]!) };
  }

  readonly reference: ReferenceField = (name, stored) => {
    const { nodes } = this.bundle;
    const details = this.look.reference(stored.value);
    if (!nodes) return field(name, 'reference', stored, details);
    const node = nodes.named(stored.value);
    if (node === UNKNOWN) return field(name, 'reference', stored, { ...details, note: 'missing' });
    return field(name, 'reference', stored, {
      ...details,
      note: this.namesOf(node),
      target: nodes.entryOf(node),
      facts: () => this.facts(nodes, node),
    });
  };

  private namesOf(node: number): string | undefined {
    const { programs } = this.bundle;
    const names = programs ? exportNames(programs, node) : [];
    return names.length > 0 ? printable(names.slice(0, 10).join(', '), 80) : undefined;
  }

  private entry(nodes: Kind, node: number): Field {
    const range = nodes.entryOf(node);
    const kind = nodes.kindOf(node);
    const facts = () => this.facts(nodes, node);
    const reader = new Reader(nodes.bytes, range);
    const children = [
      ...this.look.head(nodes, node, reader).map((part) => ({ ...part, facts })),
      numberField('length', 'length', reader.u32('length'), {
        meaning: `How many bytes the payload has: ${this.look.lengths}.`,
        facts,
      }),
    ];
    if (reader.remaining > 0) {
      const type = reader.u8('type');
      const name = NODE_KINDS[type.value] ?? 'unknown';
      const meaning = '0 is a leaf, 1 a stem and 2 a fork.';
      children.push(numberField('type', 'tag', type, { brief: name, note: name, meaning, facts }));
    }
    for (const [side, place] of nodes.childRanges(node).entries()) {
      const name = kind === 'stem' ? 'child' : side === 0 ? 'left' : 'right';
      children.push(this.reference(name, { ...place, value: slice(nodes.bytes, place) }));
    }
    if (!kind && reader.remaining > 0) {
      const payload = reader.bytes(reader.remaining, 'payload');
      children.push(
        field('payload', 'bytes', payload, { value: hexPreview(payload.value, 8), meaning: 'Not a valid payload.' }),
      );
    }
    const { brief, exact } = this.look.label(nodes, node);
    return field(`[${node}]`, 'group', range, {
      value: `${kind ?? 'malformed'} ${brief}`.trimEnd(),
      exactValue: exact,
      note: this.namesOf(node),
      meaning: kind ? KIND_MEANINGS[kind] : `A malformed entry of ${counted(range.length, 'byte')}.`,
      children,
      compact: true,
      facts,
    });
  }

  private facts(nodes: Kind, node: number): Fact[] {
    const kind = nodes.kindOf(node);
    const children = nodes.childRanges(node).map((place, side): Fact => {
      const child = nodes.resolve(place.offset);
      const label = kind === 'stem' ? 'Child' : side === 0 ? 'Left' : 'Right';
      const { brief } = this.look.reference(slice(nodes.bytes, place));
      if (child === UNKNOWN) return { label, value: `${brief} (missing)` };
      const what = this.namesOf(child) ?? nodes.kindOf(child) ?? 'malformed';
      return { label, value: `${brief} (${what})`, target: nodes.entryOf(child) };
    });
    return [{ label: 'Kind', value: kind ?? 'malformed' }, ...this.look.identity(nodes, node), ...children];
  }
}
