import { decodeUtf8Leniently } from '../../bytes/text';
import { identifyImpostor, SNIFFED_BYTES, type Signatures } from '../impostors';

const SIGNATURES: Signatures = [
  [
    /^TRICU(?!BND)/,
    "This is tricu's first layout, a plain list of nodes, which is not read here. Export the program again with a later tricu.",
  ],
  [
    /^\xef\xbb\xbfARBORI/,
    'This bundle was saved as UTF-8 text, with a byte order mark, which destroys binary data. Get the original and copy it as a binary file.',
  ],
  [
    /^(\xef\xbb\xbf)?\s*(data:[^,]*,|")?QVJCT1J/,
    'This is a bundle encoded as base64 text. Decode it first, for example with `base64 -d`.',
  ],
  [
    /^(0+:? +)?41 ?52 ?42 ?4f ?52 ?49/i,
    'This is a hex dump of a bundle. Turn it back into bytes, for example with `xxd -r`.',
  ],
];

/** Says what a file without a bundle's magic really is, and what to do about it. */
export function identifyNonBundle(bytes: Uint8Array): string | undefined {
  const known = identifyImpostor(bytes, SIGNATURES);
  if (known) return known;
  // The last character may have been cut in half.
  const isText = !/[^\P{Cc}\t\r\n]|\ufffd(?!$)/u.test(decodeUtf8Leniently(bytes.subarray(0, SNIFFED_BYTES)));
  return isText
    ? 'This is text, perhaps source code, not a binary bundle. Build a bundle from it first: `arboricx pack` reads .tree, .ternary and .dag files.'
    : undefined;
}
