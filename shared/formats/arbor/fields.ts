import { counted } from '../../bytes/quantity';
import { between, endOf, slice, type Located } from '../../bytes/range';
import { decodeUtf8Leniently, printable } from '../../bytes/text';
import { utcTime } from '../../bytes/time';
import { bytesValue, quotedText, spanning, textValue } from '../../inspection/content';
import { field, lazyList, numberField, withUnclaimed } from '../../inspection/field';
import type { Fact, Field, FieldDetails, FieldKind } from '../../inspection/field';
import { NULL_ID, referencedId } from './id';
import { CONTENT_TYPES, HASH_TYPES, isNull, NODE_TYPES, TWIG, UTF8 } from './layout';
import type { Descriptor, ForestNode, Qualified, Role } from './layout';
import { parseTwigKey, twigPairs, type TwigPair } from './twig';
import type { NodeIndex } from './verify';

type TypeNames = readonly (string | undefined)[];
const OPENPGP_TYPES: TypeNames = [undefined, 'OpenPGP RSA'];

const ROLE_MEANINGS: Record<Role, string> = {
  parent: 'The ID of the node that this one answers. Identities and communities are roots and have the null hash.',
  author: 'The ID of the identity whose key signed this node. An identity signs itself and has the null hash.',
  community: 'The ID of the community at the root of this tree.',
  conversation: 'The ID of the ancestor at depth 1. A reply that is itself at depth 1 has the null hash.',
};

export function nodeFields(bytes: Uint8Array, node: ForestNode, index: NodeIndex | undefined): Field[] {
  const { version, type, idDescriptor, depth, created, metadata, name, publicKey, content, signature } = node;
  const reference = (role: Role) => node[role] && referenceField(bytes, role, node[role], index);
  const fields = [
    version && numberField('version', 'number', version, { meaning: 'The version of the node schema, which is 1.' }),
    type && typeField('node type', type, NODE_TYPES),
    reference('parent'),
    idDescriptor &&
      spanning('ID descriptor', 'tag', descriptorFields(idDescriptor, HASH_TYPES), {
        value: `${HASH_TYPES[idDescriptor.type.value] ?? 'unknown'}, ${counted(idDescriptor.size.value, 'byte')}`,
        meaning: 'How the ID is computed from the whole node. SHA512 with 32 bytes means SHA-512/256.',
        facts: () => (index?.id ? [{ label: 'ID', value: index.id, computed: true }] : []),
      }),
    depth && numberField('depth', 'number', depth, { meaning: 'How many levels lie between this node and its root.' }),
    created &&
      numberField('created', 'number', created, {
        note: utcTime(created.value),
        meaning: 'When the author says the node was made, in milliseconds since 1970.',
      }),
    metadata && contentField(bytes, 'metadata', metadata, 'Keys and values for applications, as TWIG.'),
    reference('author'),
    name && contentField(bytes, 'name', name, 'What people call this identity or community. It need not be unique.'),
    publicKey &&
      qualifiedField('public key', 'bytes', publicKey, OPENPGP_TYPES, {
        ...bytesValue(bytes, publicKey.blob),
        meaning: 'A whole binary OpenPGP public key. It verifies this node and all that name it as their author.',
        facts: () => keyFacts(index),
      }),
    reference('community'),
    reference('conversation'),
    content && contentField(bytes, 'content', content, 'The message.'),
    signature &&
      qualifiedField('signature', 'hash', signature, OPENPGP_TYPES, {
        ...bytesValue(bytes, signature.blob),
        note: index && signatureVerdict(index),
        meaning: "A detached OpenPGP signature of every byte before this field, made with the author's key.",
        facts: () => keyFacts(index),
      }),
  ].filter((entry) => entry !== undefined);
  return withUnclaimed(bytes, between(0, bytes.length), fields);
}

export function signatureVerdict({ signature }: NodeIndex): string {
  if (!signature) return 'not checked';
  return signature.holds ? 'verified' : 'does not hold';
}

function keyFacts(index: NodeIndex | undefined): Fact[] {
  if (!index?.signature) return [];
  return [
    { label: 'Key fingerprint', value: index.signature.fingerprint, computed: true },
    { label: 'Key size', value: counted(index.signature.bits, 'bit'), computed: true },
  ];
}

function referenceField(bytes: Uint8Array, role: Role, hash: Qualified, index: NodeIndex | undefined): Field {
  const meaning = ROLE_MEANINGS[role];
  const id = referencedId(hash);
  if (!id) {
    const shown = isNull(hash) && hash.blob.length === 0 ? { value: NULL_ID } : bytesValue(bytes, hash.blob);
    return qualifiedField(role, 'hash', hash, HASH_TYPES, { ...shown, meaning });
  }
  const note = index && (index.relatives[role] ?? 'not found');
  return qualifiedField(role, 'reference', hash, HASH_TYPES, { value: id, note, meaning, target: { sibling: id } });
}

function contentField(bytes: Uint8Array, name: string, content: Qualified, meaning: string): Field {
  const { type, blob } = content;
  if (type.value !== TWIG) {
    const isText = type.value === UTF8;
    return qualifiedField(name, isText ? 'text' : 'bytes', content, CONTENT_TYPES, {
      ...(isText ? textValue : bytesValue)(bytes, blob),
      meaning,
      part: { name: `${name}.${isText ? 'txt' : 'bin'}`, read: () => blob.value },
    });
  }
  const pairs = twigPairs(blob);
  const value = counted(pairs.length, 'pair');
  const children = descriptorFields(content, CONTENT_TYPES);
  if (blob.length > 0) {
    const pairAt = (i: number) => pairField(bytes, pairs[i]!, pairs[i + 1]?.key.offset ?? endOf(blob));
    children.push(
      field('TWIG', 'group', blob, {
        value,
        meaning: 'Keys and values in turn, with a NUL byte between items.',
        children: lazyList(pairs.length, pairAt),
      }),
    );
  }
  return spanning(name, 'group', children, { value, meaning });
}

function pairField(bytes: Uint8Array, { key, value }: TwigPair, end: number): Field {
  const keyText = decodeUtf8Leniently(slice(bytes, key));
  const parsed = parseTwigKey(keyText);
  const separator = (offset: number) => field('separator', 'length', { offset, length: 1 }, { value: 'NUL' });
  const children = [
    field('key', 'text', key, {
      ...textValue(bytes, key),
      note: parsed && `version ${printable(parsed.version, 20)} of ${printable(parsed.name, 60)}`,
      meaning: 'A name, a slash and a version number.',
    }),
  ];
  if (value) children.push(separator(endOf(key)), field('value', 'text', value, textValue(bytes, value)));
  if (value && endOf(value) < end) children.push(separator(endOf(value)));
  return field('pair', 'group', between(key.offset, end), {
    value: `${quotedText(bytes, key)} = ${value ? quotedText(bytes, value) : 'nothing'}`,
    meaning: 'One TWIG key and its value.',
    children: children.filter(({ length }) => length > 0),
    compact: true,
  });
}

function qualifiedField(name: string, kind: FieldKind, qualified: Qualified, types: TypeNames, details: FieldDetails) {
  const children = descriptorFields(qualified, types);
  if (qualified.blob.length > 0) children.push(field(kind === 'text' ? 'text' : 'data', kind, qualified.blob, details));
  return spanning(name, kind, children, { ...details, compact: true });
}

function descriptorFields({ type, size }: Descriptor, types: TypeNames): Field[] {
  return [typeField('type', type, types), numberField('length', 'length', size, { meaning: 'A size in bytes.' })];
}

function typeField(name: string, type: Located<number>, names: TypeNames): Field {
  const known = names.flatMap((typeName, value) => (typeName ? [`${value} is ${typeName}`] : []));
  return numberField(name, 'tag', type, {
    brief: names[type.value],
    note: names[type.value] ?? 'unknown',
    meaning: `${known.join(', ')}.`,
  });
}
