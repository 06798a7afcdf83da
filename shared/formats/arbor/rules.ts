import { counted, grouped } from '../../bytes/quantity';
import { between, endOf } from '../../bytes/range';
import { decodeUtf8 } from '../../bytes/text';
import { explainStart } from '../impostors';
import type { Findings } from './codes';
import { describesDigest, DIGEST_BYTES, referencedId, SHA512 } from './id';
import { CONTENT_TYPES, isNull, OPENPGP_RSA, ROLES, SCHEMA_VERSION, TWIG, typeOf, UTF8 } from './layout';
import type { Descriptor, ForestNode, Qualified } from './layout';
import { checkTwig } from './twig';

export const MAX_NAME_BYTES = 256;

/** All that can be checked without keys or other nodes. */
export function checkNode(bytes: Uint8Array, node: ForestNode, findings: Findings): void {
  checkFraming(bytes, node, findings);
  for (const role of ROLES) checkHash(role, node[role], findings);
  if (node.idDescriptor) checkDigestDescriptor('ID', node.idDescriptor, findings);
  checkContent(bytes, 'metadata', node.metadata, TWIG, findings);
  checkContent(bytes, 'name', node.name, UTF8, findings);
  checkContent(bytes, 'content', node.content, undefined, findings);
  if (node.name && node.name.size.value > MAX_NAME_BYTES) {
    const message = `The name has ${counted(node.name.size.value, 'byte')}; expected at most ${MAX_NAME_BYTES}.`;
    findings.add('name-too-long', node.name.size, message);
  }
  for (const [what, qualified] of [['key', node.publicKey] as const, ['signature', node.signature] as const]) {
    if (!qualified || qualified.type.value === OPENPGP_RSA) continue;
    const message = `The ${what} type is ${qualified.type.value}; expected ${OPENPGP_RSA} (OpenPGP RSA).`;
    findings.add(`bad-${what}-type`, qualified.type, message);
  }
  if (typeOf(node) === 'reply') checkReplyPlace(node, findings);
  else checkRootPlace(node, findings);
}

function checkFraming(bytes: Uint8Array, node: ForestNode, findings: Findings): void {
  const { version, type, signature, shortfall } = node;
  if (version && version.value !== SCHEMA_VERSION) {
    findings.add(
      'unsupported-version',
      version,
      explainStart(bytes, `The schema version is ${version.value}; expected ${SCHEMA_VERSION}.`),
    );
  }
  if (type && !typeOf(node)) {
    const message = `The node type is ${type.value}; expected 0 (identity), 1 (community) or 2 (reply).`;
    findings.add('unknown-node-type', type, message);
  }
  if (shortfall) {
    const { what, offset, wanted, available } = shortfall.error;
    const message = `The ${what} needs ${counted(wanted, 'byte')}, but the file has ${grouped(available)} left.`;
    findings.add('truncated', shortfall.size ?? { offset, length: available }, message);
  }
  if (signature && endOf(signature) < bytes.length) {
    const rest = between(endOf(signature), bytes.length);
    findings.add('trailing-bytes', rest, `Found ${counted(rest.length, 'byte')} after the signature; expected none.`);
  }
}

function checkHash(role: string, hash: Qualified | undefined, findings: Findings): void {
  if (!hash) return;
  if (!isNull(hash)) checkDigestDescriptor(role, hash, findings);
  else if (hash.size.value !== 0) {
    findings.add(
      'bad-hash-descriptor',
      hash.size,
      `The ${role} is a null hash of length ${hash.size.value}; expected 0.`,
    );
  }
}

function checkDigestDescriptor(what: string, descriptor: Descriptor, findings: Findings): void {
  const { type, size } = descriptor;
  if (type.value !== SHA512) {
    findings.add('bad-hash-descriptor', type, `The ${what} has hash type ${type.value}; expected ${SHA512} (SHA512).`);
  } else if (!describesDigest(descriptor)) {
    findings.add('bad-hash-descriptor', size, `The ${what} has hash length ${size.value}; expected ${DIGEST_BYTES}.`);
  }
}

function checkContent(
  bytes: Uint8Array,
  what: string,
  content: Qualified | undefined,
  required: number | undefined,
  findings: Findings,
): void {
  if (!content) return;
  const { type, blob } = content;
  const allowed = required === undefined ? [...CONTENT_TYPES.keys()] : [required];
  if (!allowed.includes(type.value)) {
    const expected = allowed.map((value) => `${value} (${CONTENT_TYPES[value]!})`).join(' or ');
    findings.add('bad-content-type', type, `The ${what} has content type ${type.value}; expected ${expected}.`);
  } else if (type.value === TWIG) {
    checkTwig(bytes, blob, findings);
  } else if (type.value === UTF8 && decodeUtf8(blob.value) === undefined) {
    findings.add('invalid-utf8', blob, `The ${what} is marked as UTF-8, but holds bytes that are not.`);
  }
}

function checkRootPlace(node: ForestNode, findings: Findings): void {
  const type = typeOf(node);
  if (!type) return;
  const { parent, depth, author } = node;
  if (parent && !isNull(parent)) {
    findings.add(
      'unexpected-reference',
      parent,
      `This ${type} names a parent; expected the null hash, as it is a root.`,
    );
  }
  if (depth && depth.value !== 0) {
    findings.add('bad-depth', depth, `This ${type} has depth ${grouped(depth.value)}; expected 0, as it is a root.`);
  }
  if (author && type === 'identity' && !isNull(author)) {
    findings.add(
      'unexpected-reference',
      author,
      'This identity names an author; expected the null hash, as it signs itself.',
    );
  }
  if (author && type === 'community' && isNull(author)) {
    findings.add('missing-reference', author, 'The author is the null hash; expected the ID of an identity.');
  }
}

function checkReplyPlace(node: ForestNode, findings: Findings): void {
  for (const role of ['parent', 'author', 'community'] as const) {
    const hash = node[role];
    if (hash && isNull(hash)) findings.add('missing-reference', hash, `The ${role} is the null hash; expected an ID.`);
  }
  const { depth, conversation } = node;
  if (!depth) return;
  if (depth.value === 0) findings.add('bad-depth', depth, 'This reply has depth 0; expected at least 1.');
  if (conversation && depth.value === 1 && !isNull(conversation)) {
    const message = 'This reply names a conversation; expected the null hash, as at depth 1 it starts one.';
    findings.add('unexpected-reference', conversation, message);
  }
  if (conversation && depth.value > 1 && isNull(conversation)) {
    const message = `The conversation is the null hash at depth ${grouped(depth.value)}; expected the ID of the ancestor at depth 1.`;
    findings.add('missing-reference', conversation, message);
  }
  if (depth.value === 1)
    checkSameNode(node.community, 'community', node.parent, 'at depth 1 it is the parent', findings);
  if (depth.value === 2)
    checkSameNode(conversation, 'conversation', node.parent, 'at depth 2 it is the parent', findings);
}

export function checkSameNode(
  hash: Qualified | undefined,
  role: string,
  expectedHash: Qualified | undefined,
  reason: string,
  findings: Findings,
): void {
  const [found, expected] = [referencedId(hash), referencedId(expectedHash)];
  if (!hash || !found || !expected || found === expected) return;
  findings.add('ancestry-mismatch', hash.blob, `The ${role} is ${found}; expected ${expected}, since ${reason}.`);
}
