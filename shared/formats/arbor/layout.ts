import { between, type ByteRange, type Located } from '../../bytes/range';
import { OutOfBytes, Reader } from '../../bytes/reader';

export const NODE_TYPES = ['identity', 'community', 'reply'] as const;
export const HASH_TYPES = ['null hash', 'SHA512'] as const;
export const CONTENT_TYPES = ['binary', 'UTF-8', 'TWIG'] as const;
export const SCHEMA_VERSION = 1;
const NULL_HASH = 0;
export const UTF8 = 1;
export const TWIG = 2;
/** The one type of key, and the one type of signature. */
export const OPENPGP_RSA = 1;

export const ROLES = ['parent', 'author', 'community', 'conversation'] as const;
export type Role = (typeof ROLES)[number];
export type NodeType = (typeof NODE_TYPES)[number];

export interface Descriptor extends ByteRange {
  readonly type: Located<number>;
  readonly size: Located<number>;
}

/** A descriptor and the bytes that it describes. */
export interface Qualified extends Descriptor {
  readonly blob: Located<Uint8Array>;
}

/** A node, as far as it could be read. */
export interface ForestNode extends Partial<Record<Role, Qualified>> {
  version?: Located<number>;
  type?: Located<number>;
  idDescriptor?: Descriptor;
  depth?: Located<number>;
  created?: Located<bigint>;
  metadata?: Qualified;
  name?: Qualified;
  publicKey?: Qualified;
  content?: Qualified;
  signature?: Qualified;
  /** Where the bytes ran out, and the length field that asked for them, if one did. */
  shortfall?: { readonly error: OutOfBytes; readonly size: Located<number> | undefined };
}

export function typeOf(node: ForestNode): NodeType | undefined {
  return node.type && NODE_TYPES[node.type.value];
}

export function isNull(hash: Descriptor): boolean {
  return hash.type.value === NULL_HASH;
}

export function readNode(bytes: Uint8Array): ForestNode {
  const node: ForestNode = {};
  const reader = new Reader(bytes);
  let pendingSize: Located<number> | undefined;

  const descriptor = (what: string): Descriptor => {
    const type = reader.u8(`type of the ${what}`);
    const size = reader.u16(`length of the ${what}`);
    return { ...between(type.offset, reader.offset), type, size };
  };
  const qualified = (what: string): Qualified => {
    const { type, size } = descriptor(what);
    pendingSize = size;
    const blob = reader.bytes(size.value, what);
    pendingSize = undefined;
    return { ...between(type.offset, reader.offset), type, size, blob };
  };

  try {
    node.version = reader.u16('version');
    node.type = reader.u8('node type');
    node.parent = qualified('parent');
    node.idDescriptor = descriptor('ID');
    node.depth = reader.u32('depth');
    node.created = reader.u64('creation time');
    node.metadata = qualified('metadata');
    node.author = qualified('author');
    const type = typeOf(node);
    if (!type) return node;
    if (type === 'reply') {
      node.community = qualified('community');
      node.conversation = qualified('conversation');
      node.content = qualified('content');
    } else {
      node.name = qualified('name');
      if (type === 'identity') node.publicKey = qualified('public key');
    }
    node.signature = qualified('signature');
  } catch (error) {
    if (!(error instanceof OutOfBytes)) throw error;
    node.shortfall = { error, size: pendingSize };
  }
  return node;
}
