import type { Shape, Struct } from './struct';

export type StructOf<S> = Struct<keyof S & string>;

const SIGNATURE_BYTES = 4627;

export const HEADER = {
  magic: [4, 'magic', 'Marks an eStream package: "ESCX".'],
  'magic version': [2, 'bytes', 'Always 00 01.'],
  reserved: [2, 'bytes', 'Must be zero.'],
  'major version': [2, 'number', 'A new major version is one that older readers cannot read.'],
  'minor version': [2, 'number', 'The revision within the major version.'],
  'file size': [4, 'length', 'The size of the whole package in bytes, with its trailer.'],
  'section count': [2, 'length', 'How many entries of 32 bytes the section table has.'],
  flags: [
    2,
    'tag',
    'Bits 0 to 3 announce the fpga, tests, docs and lsp.escx sections. Bit 4 says symbols are stripped.',
  ],
  'header CRC': [
    4,
    'number',
    'Covers the 20 bytes before it. The byte order in which it holds is that of the package.',
  ],
} as const satisfies Shape<string>;

export const ENTRY = {
  type: [4, 'tag', 'What the section holds. Entries ascend by type.'],
  offset: [4, 'reference', 'Where the section starts, from the start of the file.'],
  'stored size': [4, 'length', 'How many bytes the section takes in the file.'],
  'expanded size': [4, 'length', 'How many bytes the section has once it is decompressed.'],
  compression: [1, 'tag', '0 is none, 1 is zstd, 2 is LZ4.'],
  flags: [1, 'tag', 'No flag of a section is defined.'],
  reserved: [2, 'number', 'Has no use yet.'],
  checksum: [12, 'hash', "The first 12 bytes of the section's SHA3-256."],
} as const satisfies Shape<string>;

export const ESCIR_HEADER = {
  'API version': [12, 'text', 'The ESCIR API that the circuits were compiled for, padded with NUL.'],
  'bytecode version': [4, 'number', 'The version of the bytecode encoding.'],
  'entry points': [4, 'length', 'How many public circuits there are.'],
  'symbol table offset': [4, 'number', 'Where the symbol table starts, from the start of this section.'],
  'relocation table offset': [4, 'number', 'Where the relocation table starts, from the start of this section.'],
  flags: [4, 'tag', 'Their meaning is not published.'],
} as const satisfies Shape<string>;

export const ATTESTATION = {
  'package ID': [32, 'hash', 'The package that is attested. The manifest may repeat it.'],
  version: [20, 'text', "The package's version, padded with NUL. It must be the manifest's."],
  type: [1, 'tag', '0 is by the compiler, 1 is by the platform, 2 is a community audit.'],
  'compiler version': [12, 'text', 'The compiler that made the bytecode, padded with NUL.'],
  'API version': [12, 'text', 'The ESCIR API that it compiled for, padded with NUL.'],
  'source hash': [32, 'hash', 'The SHA3-256 of the source. The package has no source to check it against.'],
  'compiled hash': [32, 'hash', 'The SHA3-256 of the domain.escx section.'],
  'attestation hash': [32, 'hash', 'The SHA3-256 of the source hash followed by the compiled hash.'],
  'witness signature': [SIGNATURE_BYTES, 'bytes', "The attester's ML-DSA-87 signature of the attestation hash."],
  'attester ID': [32, 'hash', 'Who attests. Their public key is not in the package.'],
  'attested at': [8, 'number', 'When the attestation was made, in seconds since 1970.'],
} as const satisfies Shape<string>;

export const TRAILER = {
  'Merkle root': [
    32,
    'hash',
    'The root of a SHA3-256 tree over the hashes of all sections, in the order of their types.',
  ],
  signature: [SIGNATURE_BYTES, 'bytes', "The publisher's ML-DSA-87 signature of the Merkle root."],
  'signer key ID': [64, 'bytes', "Names the publisher's key, which is not in the package. No signature covers it."],
  'signed at': [8, 'number', 'When the package was signed, in seconds since 1970. No signature covers it.'],
  'signature version': [1, 'number', 'Always 1.'],
} as const satisfies Shape<string>;

export const COMPRESSIONS = ['none', 'zstd', 'LZ4'] as const;
export const ATTESTATION_TYPES = ['compiler proof', 'platform verification', 'community audit'] as const;
export const FLAG_NAMES = ['HAS_FPGA', 'HAS_TESTS', 'HAS_DOCS', 'HAS_LSP', 'STRIPPED'] as const;

export interface SectionType {
  readonly id: number;
  readonly name: string;
  /** What its content is called when it opens as a document. */
  readonly fileName: string;
  readonly meaning: string;
  readonly required?: boolean;
  readonly flag?: (typeof FLAG_NAMES)[number];
}

export const SECTION_TYPES = [
  { id: 1, name: 'manifest', fileName: 'manifest.toml', required: true, meaning: 'Describes the package, in TOML.' },
  { id: 2, name: 'domain.escx', fileName: 'domain.escir', required: true, meaning: 'The compiled circuits.' },
  { id: 3, name: 'lsp.escx', fileName: 'lsp.bin', flag: 'HAS_LSP', meaning: 'Signatures and help for editors.' },
  { id: 4, name: 'docs', fileName: 'docs.tar', flag: 'HAS_DOCS', meaning: 'A tar archive with a README.md.' },
  { id: 5, name: 'tests', fileName: 'tests.bin', flag: 'HAS_TESTS', meaning: 'Test vectors for the circuits.' },
  { id: 6, name: 'LICENSE', fileName: 'LICENSE.txt', required: true, meaning: 'The licence that the manifest names.' },
  { id: 7, name: 'attestation.q', fileName: 'attestation.bin', required: true, meaning: 'Ties bytecode to source.' },
  { id: 8, name: 'fpga', fileName: 'fpga.bin', flag: 'HAS_FPGA', meaning: 'Bitstreams for FPGAs.' },
  { id: 9, name: 'widgets', fileName: 'widgets.js', meaning: 'Console widgets, as an ES module.' },
] as const satisfies readonly SectionType[];

export type SectionName = (typeof SECTION_TYPES)[number]['name'];
