// What the manifest, the bytecode, the licence and the attestation say of each other.
import { sha3_256 } from '@noble/hashes/sha3.js';
import { toHex } from '../../bytes/hex';
import { counted, grouped } from '../../bytes/quantity';
import { between, endOf, slice, type ByteRange, type Located } from '../../bytes/range';
import { decodeUtf8Leniently, encodeUtf8, quote } from '../../bytes/text';
import type { Findings } from './codes';
import { placeOf, readingThatGives, type Content, type ExpandedContent } from './content';
import type { Manifest } from './manifest';
import { ATTESTATION, ATTESTATION_TYPES, ESCIR_HEADER, type StructOf } from './shapes';
import { sizeOf, Struct } from './struct';

/** A licence names itself near its top. */
const LICENSE_HEAD_BYTES = 2048;

export interface Context {
  readonly littleEndian: boolean;
  readonly manifest: Manifest | undefined;
  readonly findings: Findings;
}

export function checkDomain(content: ExpandedContent, context: Context): void {
  const { findings } = context;
  const size = content.bytes.length;
  const header = new Struct(ESCIR_HEADER, content.bytes, 0, context.littleEndian);
  if (!header.isWhole) {
    const message = `The domain.escx section has ${counted(size, 'byte')}; expected an ESCIR header of ${sizeOf(ESCIR_HEADER)}.`;
    findings.add('bad-escir-header', content.section.range, message);
    return;
  }
  for (const name of ['symbol table offset', 'relocation table offset'] as const) {
    const offset = header.number(name);
    if (offset.value === 0 || (offset.value >= header.length && offset.value <= size)) continue;
    const message = `The ${name} is ${grouped(offset.value)}; expected 0 for none, or ${header.length} to ${grouped(size)}, the size of the section.`;
    findings.add('bad-escir-header', placeOf(content, offset), message);
  }
  checkApiVersion(content, header.text('API version'), context);
}

export function checkLicense(content: ExpandedContent, { manifest, findings }: Context): void {
  if (manifest?.license === undefined) return;
  const { license } = manifest;
  const head = decodeUtf8Leniently(content.bytes.subarray(0, LICENSE_HEAD_BYTES));
  const tagged = /SPDX-License-Identifier:[ \t]*(.*\S)/.exec(head);
  if (tagged) {
    if (tagged[1]!.toLowerCase() === license.toLowerCase()) return;
    const line = { offset: encodeUtf8(head.slice(0, tagged.index)).length, length: encodeUtf8(tagged[0]).length };
    const message = `The licence text is tagged ${quote(tagged[1]!)}; expected the manifest's ${quote(license)}.`;
    findings.add('license-mismatch', placeOf(content, line), message);
    return;
  }
  const words = new Set(head.toLowerCase().match(/[a-z]+|\d+(\.\d+)*/g));
  if (
    license
      .toLowerCase()
      .split('-')
      .every((word) => words.has(word))
  )
    return;
  const message = `The licence text does not name the manifest's ${quote(license)} or have an SPDX tag, so the two were not compared.`;
  findings.add('license-not-compared', content.section.range, message);
}

/** Returns the record when it is whole. Its offsets are those of the section's content. */
export function checkAttestation(content: ExpandedContent, domain: Content | undefined, context: Context) {
  const { findings } = context;
  const record = new Struct(ATTESTATION, content.bytes, 0, context.littleEndian);
  if (content.bytes.length !== sizeOf(ATTESTATION)) {
    const message = `The attestation has ${counted(content.bytes.length, 'byte')}; expected ${grouped(sizeOf(ATTESTATION))}.`;
    findings.add('bad-attestation', content.section.entry.number('expanded size'), message);
  }
  if (!record.isWhole) return undefined;

  const type = record.number('type');
  if (!ATTESTATION_TYPES[type.value]) {
    findings.add(
      'bad-attestation',
      placeOf(content, type),
      `The attestation type is ${type.value}; expected 0, 1 or 2.`,
    );
  }
  const [stored, computed] = [record.hex('attestation hash'), attestationHash(record, content.bytes)];
  if (stored.value !== computed) {
    const message = `The attestation hash is ${stored.value}, but the source hash and compiled hash give ${computed}.`;
    findings.add('attestation-hash-mismatch', placeOf(content, stored), message);
  }
  const compiled = record.bytes('compiled hash');
  if (domain?.digests.expanded && !readingThatGives(domain.digests, compiled.value)) {
    const message = `The attested compiled hash is ${toHex(compiled.value)}, but the domain.escx section gives ${toHex(domain.digests.expanded)}.`;
    findings.add('attestation-mismatch', placeOf(content, compiled), message);
  }
  checkApiVersion(content, record.text('API version'), context);
  if (context.manifest) compareWithManifest(content, record, context.manifest, findings);
  return record;
}

function attestationHash(record: StructOf<typeof ATTESTATION>, source: Uint8Array): string {
  const bothHashes = between(record.bytes('source hash').offset, endOf(record.bytes('compiled hash')));
  return toHex(sha3_256(slice(source, bothHashes)));
}

function compareWithManifest(
  content: Content,
  record: StructOf<typeof ATTESTATION>,
  manifest: Manifest,
  findings: Findings,
) {
  const differs = (name: string, place: ByteRange, found: string, expected: string) => {
    const message = `The attested ${name} is ${found}; expected the manifest's ${quote(expected)}.`;
    findings.add('attestation-mismatch', placeOf(content, place), message);
  };
  const version = record.text('version');
  if (manifest.version !== undefined && manifest.version !== version.value) {
    differs('version', version, quote(version.value), manifest.version);
  }
  for (const [name, key, expected] of [
    ['package ID', 'package_id', manifest.packageId],
    ['compiled hash', 'compiled_hash', manifest.compiledHash],
  ] as const) {
    const attested = record.hex(name);
    if (expected === undefined) {
      const message = `The manifest has no ${key}, so the attested ${name} was not compared with it.`;
      findings.add('attestation-not-compared', placeOf(content, attested), message);
    } else if (bareHex(expected) !== attested.value && expected !== record.text(name).value) {
      differs(name, attested, attested.value, expected);
    }
  }
}

/** Without a mark such as `0x` or `sha3-256:`. */
function bareHex(text: string): string {
  return text.toLowerCase().replace(/^(0x|[\w-]+:)/, '');
}

function checkApiVersion(content: Content, found: Located<string>, { manifest, findings }: Context): void {
  if (manifest?.apiVersion === undefined || manifest.apiVersion === found.value) return;
  const message = `The ${content.section.name} section has API version ${quote(found.value)}; expected the manifest's ${quote(manifest.apiVersion)}.`;
  findings.add('api-version-mismatch', placeOf(content, found), message);
}
