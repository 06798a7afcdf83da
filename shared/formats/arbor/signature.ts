import type { PartialConfig, PublicKey, Signature, Subkey } from 'openpgp';
import { grouped } from '../../bytes/quantity';
import { printable } from '../../bytes/text';
import type { Findings } from './codes';
import { OPENPGP_RSA, type ForestNode, type Qualified } from './layout';

/** Past these, one check can take minutes. */
export const MAX_RSA_BITS = 16_384;
export const MAX_RSA_EXPONENT_BYTES = 8;
const SOUND_RSA_BITS = 2048;

export interface SignatureCheck {
  readonly holds: boolean;
  /** Of the key that it was checked with. */
  readonly fingerprint: string;
  readonly bits: number;
}

type Library = typeof import('./openpgp');

/** A key or signature that cannot be used. The message continues "The key …" or "The signature …". */
class Unusable extends Error {}

/** Undefined when it could not be checked, for want of a usable signature or of a usable key in `signer`. */
export async function checkSignature(
  bytes: Uint8Array,
  node: ForestNode,
  signer: ForestNode | undefined,
  findings: Findings,
): Promise<SignatureCheck | undefined> {
  const { signature } = node;
  if (signature?.type.value !== OPENPGP_RSA) return undefined;
  const pgp = await import('./openpgp');
  const parsed = await parseSignature(pgp, signature).catch((error: unknown) => {
    findings.add('bad-signature', signature.blob, `The signature ${reasonOf(error)}.`);
    return undefined;
  });
  if (!signer?.publicKey) return undefined;
  const key = await parseKey(pgp, signer.publicKey).catch((error: unknown) => {
    if (signer === node) findings.add('bad-key', signer.publicKey!.blob, `The key ${reasonOf(error)}.`);
    else findings.add('bad-key', node.author!.blob, `The author's key ${reasonOf(error)}.`);
    return undefined;
  });
  if (!key || !parsed) return undefined;

  const fingerprint = key.getFingerprint().toUpperCase();
  const issuer = parsed.getSigningKeyIDs()[0]!;
  const signingKey = key.getKeys(issuer)[0];
  const bits = (signingKey ?? key).getAlgorithmInfo().bits ?? 0;
  const failure = signingKey
    ? await failureOf(pgp, parsed, key, bytes.subarray(0, signature.offset))
    : `it was made by key ${issuer.toHex().toUpperCase()}`;
  if (failure) {
    const message = `The signature does not hold for the bytes before it under the signer's key ${fingerprint}: ${failure}.`;
    findings.add('signature-mismatch', signature.blob, message);
  } else {
    const weakness = weaknessOf(pgp, parsed, bits);
    if (weakness) findings.add('weak-signature', signature.blob, `The signature holds, but ${weakness}.`);
  }
  return { holds: !failure, fingerprint, bits };
}

// Bytes are copied on their way in: the library changes some in place, and WebCrypto refuses shared memory.

async function parseSignature(pgp: Library, { blob }: Qualified): Promise<Signature> {
  const signature = await pgp.readSignature({ binarySignature: new Uint8Array(blob.value) });
  const { packets } = signature;
  if (packets.length !== 1) throw new Unusable(`has ${packets.length} packets that can be read; expected one`);
  const { signatureType, publicKeyAlgorithm } = packets[0]!;
  if (signatureType !== pgp.enums.signature.binary) {
    throw new Unusable(`has OpenPGP type ${String(signatureType)}; expected 0, a signature of binary data`);
  }
  if (publicKeyAlgorithm !== pgp.enums.publicKey.rsaEncryptSign && publicKeyAlgorithm !== pgp.enums.publicKey.rsaSign) {
    throw new Unusable(`uses OpenPGP algorithm ${String(publicKeyAlgorithm)}; expected RSA`);
  }
  return signature;
}

async function parseKey(pgp: Library, { blob }: Qualified): Promise<PublicKey> {
  const key = await pgp.readKey({ binaryKey: new Uint8Array(blob.value) });
  if (key.isPrivate()) throw new Unusable('is a private key; expected a public one');
  const { algorithm } = key.getAlgorithmInfo();
  if (!algorithm.startsWith('rsa')) throw new Unusable(`uses ${algorithm}; expected RSA`);
  key.getKeys().forEach(refuseOversized);
  return key.toPublic();
}

function refuseOversized(key: PublicKey | Subkey): void {
  const { bits = 0 } = key.getAlgorithmInfo();
  if (bits > MAX_RSA_BITS) throw new Unusable(`has ${grouped(bits)} bits; expected at most ${grouped(MAX_RSA_BITS)}`);
  const { e: exponent } = key.keyPacket.publicParams as { e?: Uint8Array };
  if (exponent && exponent.length > MAX_RSA_EXPONENT_BYTES) {
    throw new Unusable(`has an exponent of ${exponent.length} bytes; expected at most ${MAX_RSA_EXPONENT_BYTES}`);
  }
}

async function failureOf(pgp: Library, signature: Signature, key: PublicKey, signed: Uint8Array) {
  // The format sets no least strength, so a weak signature is checked like any other and then warned of.
  const config: PartialConfig = {
    minRSABits: 0,
    rejectHashAlgorithms: new Set(),
    rejectMessageHashAlgorithms: new Set(),
  };
  try {
    const message = await pgp.createMessage({ binary: new Uint8Array(signed) });
    // Without a date nothing expires, so the result does not depend on the clock.
    await pgp.verify({
      message,
      signature,
      verificationKeys: key,
      format: 'binary',
      expectSigned: true,
      date: null,
      config,
    });
    return undefined;
  } catch (error) {
    return libraryMessage(error);
  }
}

function weaknessOf({ enums }: Library, { packets }: Signature, bits: number): string | undefined {
  if (bits < SOUND_RSA_BITS) return `its key has ${grouped(bits)} bits; expected at least ${grouped(SOUND_RSA_BITS)}`;
  const { md5, sha1, ripemd } = enums.hash;
  const isWeak = [md5, sha1, ripemd].includes(packets[0]!.hashAlgorithm!);
  return isWeak ? 'its digest is MD5, SHA-1 or RIPEMD-160; expected SHA-256 or stronger' : undefined;
}

function reasonOf(error: unknown): string {
  return error instanceof Unusable ? error.message : `cannot be read as binary OpenPGP: ${libraryMessage(error)}`;
}

function libraryMessage(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return printable(message.replace(/^Error verifying signed message: |\.$/g, ''), 160);
}
