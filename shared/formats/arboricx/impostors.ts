import { decodeUtf8Leniently } from '../../bytes/text';

const SNIFFED_BYTES = 512;
const DOWNLOAD_RAW = 'Download the raw file instead, signing in first if the site asks.';

/** Tried in order against the start of the file, one character a byte. */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [
    /^version https:\/\/\S*git-lfs/,
    'This is a Git LFS pointer, not the bundle itself. Run `git lfs pull` to fetch it.',
  ],
  // eslint-disable-next-line no-control-regex -- binary signatures
  [/^\x1f\x8b/, 'This file is compressed with gzip. Unpack it first, for example with `gunzip`.'],
  // eslint-disable-next-line no-control-regex -- binary signatures
  [/^PK\x03\x04/, 'This is a zip archive. Unpack it and open the bundle inside.'],
  [
    /^(\xff\xfe|\xfe\xff|\0?A\0R\0B\0)/,
    "This file is UTF-16 text, as PowerShell's `>` writes it, which destroys binary data. Write it again with the tool's own output option.",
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
  [
    /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|!--)/i,
    `This is an HTML page, probably saved in place of a download. ${DOWNLOAD_RAW}`,
  ],
  [/^(\xef\xbb\xbf)?\s*(\{\s*"|<\?xml)/, `This is JSON or XML text, perhaps a server's error message. ${DOWNLOAD_RAW}`],
];

/** Says what a file without a bundle's magic really is, and what to do about it. */
export function identifyImpostor(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, SNIFFED_BYTES);
  const latin1 = String.fromCharCode(...start);
  const known = SIGNATURES.find(([signature]) => signature.test(latin1));
  if (known) return known[1];
  // The last character may have been cut in half.
  const isText = !/[^\P{Cc}\t\r\n]|\ufffd(?!$)/u.test(decodeUtf8Leniently(start));
  return isText
    ? 'This is text, perhaps source code, not a binary bundle. Build a bundle from it first: `arboricx pack` reads .tree, .ternary and .dag files.'
    : undefined;
}
