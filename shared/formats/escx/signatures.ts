import { ml_dsa87 } from '@noble/post-quantum/ml-dsa.js';
import { parseHex } from '../../bytes/hex';
import { counted, grouped } from '../../bytes/quantity';
import type { ByteRange } from '../../bytes/range';
import { decodeUtf8 } from '../../bytes/text';
import type { Findings } from './codes';

const PUBLIC_KEY_BYTES = 2592;
/** The publisher's and the attester's. */
const MAX_KEYS = 2;

export interface Signed {
  readonly message: Uint8Array;
  readonly signature: Uint8Array;
  /** Of the signature, in the file. */
  readonly place: ByteRange;
}

/** Whether each holds. Undefined for one that was not checked, or of which the check says nothing. */
export interface SignatureChecks {
  readonly publisher?: boolean;
  readonly witness?: boolean;
}

export function checkSignatures(
  keyFile: Uint8Array | undefined,
  { publisher, witness }: { publisher?: Signed; witness?: Signed },
  findings: Findings,
): SignatureChecks {
  const place = publisher?.place ?? { offset: 0, length: 0 };
  if (!keyFile) {
    const message =
      'Publisher and witness signature not checked: no public key was supplied, and a package holds none.';
    findings.add('signature-not-checked', place, message);
    return {};
  }
  const material = decodeKeyFile(keyFile);
  const count = material.length / PUBLIC_KEY_BYTES;
  if (!Number.isInteger(count) || count < 1 || count > MAX_KEYS) {
    const message = `The key file holds ${counted(material.length, 'byte')}; expected one or two ML-DSA-87 public keys of ${grouped(PUBLIC_KEY_BYTES)} bytes, raw or in hex or base64. No signature was checked.`;
    findings.add('bad-public-key', place, message);
    return {};
  }
  const keys = Array.from({ length: count }, (_, i) =>
    material.slice(i * PUBLIC_KEY_BYTES, (i + 1) * PUBLIC_KEY_BYTES),
  );
  const holds = (signed: Signed | undefined) =>
    signed &&
    keys.some((key) => ml_dsa87.verify(new Uint8Array(signed.signature), new Uint8Array(signed.message), key));

  const checks = { publisher: holds(publisher), witness: holds(witness) };
  const supplied = count === 1 ? 'the supplied key' : 'either supplied key';
  if (checks.publisher === false) {
    const message = `The publisher's signature of the Merkle root does not hold under ${supplied}: another key made it, or it is damaged.`;
    findings.add('signature-mismatch', place, message);
  }
  if (!witness || checks.witness) return checks;
  const failure = `The witness signature of the attestation hash does not hold under ${supplied}`;
  if (count === MAX_KEYS) {
    findings.add('witness-mismatch', witness.place, `${failure}: another key made it, or it is damaged.`);
    return checks;
  }
  const advice = "An attester usually has a key of its own: add it to the key file, after the publisher's.";
  findings.add('witness-not-verified', witness.place, `${failure}. ${advice}`);
  return { publisher: checks.publisher };
}

/** Text is tried first, because one key in hex is as long as two raw ones. */
function decodeKeyFile(file: Uint8Array): Uint8Array {
  const text = decodeUtf8(file)?.trim();
  return (text === undefined ? undefined : (parseHex(text) ?? parseBase64(text))) ?? file;
}

function parseBase64(text: string): Uint8Array | undefined {
  try {
    return Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (byte) => byte.charCodeAt(0));
  } catch {
    return undefined;
  }
}
