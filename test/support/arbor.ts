import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import * as openpgp from 'openpgp';
import { fixture, fixturePath } from './files';
import { concat, unsigned } from './binary';

export const SAMPLES = new Map(
  readdirSync(fixturePath('arbor'))
    .filter((name) => name.startsWith('SHA512'))
    .map((name) => [name, fixture(`arbor/${name}`)]),
);

const digestOf = (node) => createHash('sha512-256').update(node).digest();
export const idOf = (node) => `SHA512_B32__${digestOf(node).toString('base64url')}`;
export const qualified = (type, content) => concat([type], unsigned(Buffer.from(content).length, 2, false), content);
const reference = (node) => (node ? qualified(1, digestOf(node)) : qualified(0, ''));

/** The host for a node that is named by its ID, in a folder with `others`. */
export function folderWith(node, others) {
  return { fileName: idOf(node), readSibling: async (name) => [...others].find((other) => idOf(other) === name) };
}

export async function newKey(options = {}) {
  const defaults = { type: 'rsa', rsaBits: 2048, userIDs: [{ name: 'test' }], subkeys: [], format: 'object' };
  return (await openpgp.generateKey({ ...defaults, config: { minRSABits: 0 }, ...options })).privateKey;
}

/** Relatives are given as their bytes. */
export async function signedNode(type, key, options = {}) {
  const { parent, author, community, conversation, depth = 0, metadata = qualified(2, '') } = options;
  const { text = qualified(1, 'text'), publicKey = key.toPublic().write(), asText = false } = options;
  const own = {
    identity: [text, qualified(1, publicKey)],
    community: [text],
    reply: [reference(community), reference(conversation), text],
  };
  const body = concat(
    [0, 1, Object.keys(own).indexOf(type)],
    reference(parent),
    [1, 0, 32],
    unsigned(depth, 4, false),
    unsigned(1_700_000_000_000, 8, false),
    metadata,
    reference(author),
    ...own[type],
  );
  const message = await openpgp.createMessage(asText ? { text: 'text' } : { binary: body });
  const signing = { message, signingKeys: key, detached: true, format: 'binary', config: { minRSABits: 0 } };
  return concat(body, qualified(1, await openpgp.sign(signing)));
}
