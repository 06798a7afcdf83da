import { hexPreview, toHex } from '../../../bytes/hex';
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
  type FieldList,
} from '../../../inspection/field';
import { exportNames } from '../../../inspection/node-names';
import type { BundleParts } from '../bundle';
import { HASH_DOMAIN, HASH_SIZE, NODE_COUNT_SIZE, NODE_KINDS } from '../constants';
import { shortHash } from './hashed/check';
import { MALFORMED, SOUND } from './hashed/scan';
import type { NodeTable } from './hashed/table';

const KIND_MEANINGS = {
  leaf: 'A leaf: the tree △, with no children.',
  stem: 'A stem: △ applied to one child.',
  fork: 'A fork: △ applied to two children.',
};

/** Makes the fields of node entries, and of hashes that name a node, when they are asked for. */
export class NodeFields {
  constructor(private readonly bundle: BundleParts) {}

  sectionChildren(section: ByteRange): FieldList {
    const { bytes, nodes } = this.bundle;
    if (section.length < NODE_COUNT_SIZE) return [unclaimedField(bytes, section)];
    const count = numberField('count', 'length', new Reader(bytes, section).u64('count'), {
      meaning: 'How many node entries follow.',
    });
    const rest = between(nodes?.index.starts[nodes.count] ?? endOf(count), endOf(section));
    const entryCount = nodes?.count ?? 0;
    return lazyList(1 + entryCount + Number(rest.length > 0), (index) => {
      if (index === 0) return count;
      if (!nodes)
        return field('entries', 'bytes', rest, {
          note: 'verifying…',
          meaning: 'The nodes are shown once they are verified.',
        });
      return index <= entryCount ? this.entry(nodes, index - 1) : unclaimedField(bytes, rest);
    });
  }

  readonly reference = (name: string, range: ByteRange): Field => {
    const { bytes, nodes } = this.bundle;
    const value = toHex(slice(bytes, range));
    const details = { value, brief: shortHash(value), meaning: 'Names a node by its hash.' };
    if (!nodes) return field(name, 'reference', range, details);
    const node = nodes.resolve(range.offset);
    if (node === UNKNOWN) return field(name, 'reference', range, { ...details, note: 'missing' });
    return field(name, 'reference', range, {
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

  private entry(nodes: NodeTable, node: number): Field {
    const range = nodes.entryOf(node);
    const kind = nodes.kindOf(node);
    const hash = nodes.storedHash(node);
    const facts = () => this.facts(nodes, node);
    const reader = new Reader(nodes.bytes, range);
    const children = [
      field('hash', 'hash', reader.bytes(HASH_SIZE, 'hash'), {
        value: hash,
        brief: shortHash(hash),
        meaning: `The SHA-256 of "${HASH_DOMAIN}", a zero byte and the payload.`,
        facts,
      }),
      numberField('length', 'length', reader.u32('length'), {
        meaning: 'How many bytes the payload has: 1, 33 or 65.',
        facts,
      }),
    ];
    if (reader.remaining > 0) {
      const type = reader.u8('type');
      const name = NODE_KINDS[type.value] ?? 'unknown';
      children.push(
        numberField('type', 'tag', type, {
          brief: name,
          note: name,
          meaning: '0 is a leaf, 1 a stem and 2 a fork.',
          facts,
        }),
      );
    }
    children.push(...nodes.childRanges(node).map((child, side) => this.reference(childName(kind, side), child)));
    if (!kind && reader.remaining > 0) {
      const payload = reader.bytes(reader.remaining, 'payload');
      children.push(
        field('payload', 'bytes', payload, { value: hexPreview(payload.value, 8), meaning: 'Not a valid payload.' }),
      );
    }
    return field(`[${node}]`, 'group', range, {
      value: `${kind ?? 'malformed'} ${shortHash(hash)}`,
      exactValue: () => hash,
      note: this.namesOf(node),
      meaning: kind ? KIND_MEANINGS[kind] : `A malformed entry of ${counted(range.length, 'byte')}.`,
      children,
      compact: true,
      facts,
    });
  }

  private facts(nodes: NodeTable, node: number): Fact[] {
    const status = nodes.index.status[node];
    const kind = nodes.kindOf(node);
    const target = nodes.entryOf(node);
    const isTrue = status === SOUND && nodes.index.domain === HASH_DOMAIN;
    const facts: Fact[] = [
      { label: 'Kind', value: kind ?? 'malformed' },
      { label: isTrue ? 'Hash' : 'Stored hash', value: nodes.storedHash(node), target },
    ];
    if (!isTrue && status !== MALFORMED)
      facts.push({ label: 'Computed hash', value: nodes.computedHash(node, HASH_DOMAIN), computed: true });
    nodes.childRanges(node).forEach(({ offset }, side) => {
      const child = nodes.resolve(offset);
      const label = kind === 'stem' ? 'Child' : side === 0 ? 'Left' : 'Right';
      const hash = shortHash(nodes.hashAt(offset));
      if (child === UNKNOWN) facts.push({ label, value: `${hash} (missing)` });
      else
        facts.push({
          label,
          value: `${hash} (${this.namesOf(child) ?? nodes.kindOf(child) ?? 'malformed'})`,
          target: nodes.entryOf(child),
        });
    });
    return facts;
  }
}

function childName(kind: string | undefined, side: number): string {
  return kind === 'stem' ? 'child' : side === 0 ? 'left' : 'right';
}
