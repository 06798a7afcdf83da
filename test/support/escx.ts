// Writes synthetic packages by our reading of the format, sharing no code with the decoder.
import { ml_dsa87 } from '@noble/post-quantum/ml-dsa.js';
import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { Header } from 'tar';
import { concat, unsigned } from './binary';

export const PUBLISHER = ml_dsa87.keygen(new Uint8Array(32).fill(1));
export const ATTESTER = ml_dsa87.keygen(new Uint8Array(32).fill(2));

export const sha3 = (...parts) =>
  createHash('sha3-256')
    .update(concat(...parts))
    .digest();
const padded = (text, size) => text.padEnd(size, '\0');
const sign = (message, key) =>
  key ? ml_dsa87.sign(message, key.secretKey, { extraEntropy: false }) : new Uint8Array(4627);

export const MANIFEST = `[package]
name = "synthetic-sample"
version = "1.2.0"
description = "A synthetic package for tests, not made by any eStream tool"
license = "MIT"
repository = "https://example.com/synthetic-sample"

[publisher]
id = "synthetic"
name = "Synthetic publisher"
signing_key_id = "synthetic-key"

[escir]
api_version = "0.9.1"
min_platform_version = "0.9.0"

[dependencies]
synthetic-base = "^1.0"

[pricing]
license_type = "per-invocation"
share_price = "0.0001"
private_price = "0.0002"

[telemetry]
schema_hash = "none"
metrics = ["calls"]
aggregate_window = "1h"
cohort_min_size = 10
`;

export function domain({ littleEndian = true, apiVersion = '0.9.1', symbols = 0 } = {}) {
  const numbers = [1, 2, symbols, 96, 0].map((value) => unsigned(value, 4, littleEndian));
  return concat(padded(apiVersion, 12), ...numbers, 'synthetic bytecode. '.repeat(6));
}

export function attestation(compiled, { littleEndian = true, version = '1.2.0', type = 0, key } = {}) {
  const hashes = concat(sha3('source'), sha3(compiled));
  const identity = concat(sha3('package'), padded(version, 20), [type], padded('0.9.1', 12), padded('0.9.1', 12));
  const time = unsigned(1_770_000_000, 8, littleEndian);
  return concat(identity, hashes, sha3(hashes), sign(sha3(hashes), key), sha3('attester'), time);
}

export function tar(...members) {
  const blocks = members.map(({ text = '# Synthetic\n', ...member }) => {
    const header = new Header({
      type: 'File',
      mode: 0o644,
      uid: 0,
      gid: 0,
      mtime: new Date(0),
      size: text.length,
      ...member,
    });
    header.encode();
    return concat(header.block, padded(text, Math.ceil(text.length / 512) * 512));
  });
  return concat(...blocks, new Uint8Array(1024));
}

/** The required sections by type, with `changes` laid over them. Undefined removes one. */
export function sectionsWith(changes = {}, options = {}) {
  const compiled = changes[2]?.content ?? domain(options);
  const required = {
    1: { content: MANIFEST },
    2: { content: compiled },
    6: { content: 'SPDX-License-Identifier: MIT\n' },
    7: { content: attestation(compiled, options) },
  };
  return Object.entries({ ...required, ...changes }).flatMap(([type, section]) =>
    section ? { type: Number(type), ...section } : [],
  );
}

function merkleRoot(level) {
  if (level.length < 2) return level[0] ?? sha3('');
  return merkleRoot(level.flatMap((left, i) => (i % 2 === 0 ? [sha3(left, level[i + 1] ?? left)] : [])));
}

/** A section is `{type, content}`, and when compressed also `{compression, stored}`. Without a key it is not signed. */
export function escx(
  sections = sectionsWith(),
  { littleEndian = true, key, hashes = 'content', flags, gap = '' } = {},
) {
  const number = (value, size) => unsigned(value, size, littleEndian);
  const full = sections.map(({ content, stored = content, ...rest }) => ({
    content: concat(content),
    stored: concat(stored),
    ...rest,
  }));
  let offset = 24 + 32 * full.length + gap.length;
  const entries = full.map((section) => {
    const { type, content, stored, compression = 0, size = content.length } = section;
    const numbers = [type, (offset += stored.length) - stored.length, stored.length, size].map((value) =>
      number(value, 4),
    );
    return concat(...numbers, [compression, 0, 0, 0], sha3(section[hashes]).subarray(0, 12));
  });
  const announced = full.reduce((bits, { type }) => bits | ({ 8: 1, 5: 2, 4: 4, 3: 8 }[type] ?? 0), 16);
  const header = concat(
    'ESCX\0\x01\0\0',
    number(1, 2),
    number(0, 2),
    number(offset + 4732, 4),
    number(full.length, 2),
    number(flags ?? announced, 2),
  );
  const root = merkleRoot(full.toSorted((a, b) => a.type - b.type).map((section) => sha3(section[hashes])));
  const trailer = concat(root, sign(root, key), padded('synthetic-key', 64), number(1_770_000_060, 8), [1]);
  return concat(header, number(crc32(header), 4), ...entries, gap, ...full.map(({ stored }) => stored), trailer);
}

/** A zstd frame of `count` zero bytes in run blocks, which declares the largest window there is. */
export function zstdZeros(count) {
  const blocks = [];
  for (let left = count; left > 0; left -= 2 ** 17) {
    blocks.push([...unsigned(Math.min(left, 2 ** 17) * 8 + 2 + Number(left <= 2 ** 17), 3), 0]);
  }
  return concat([0x28, 0xb5, 0x2f, 0xfd, 0x00, 0xff], ...blocks);
}
