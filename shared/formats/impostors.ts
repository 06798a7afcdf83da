export const SNIFFED_BYTES = 512;
const DOWNLOAD_RAW = 'Download the raw file instead, signing in first if the site asks.';

/** Each pattern is tried against the start of the file, one character a byte. */
export type Signatures = readonly (readonly [RegExp, string])[];

const IN_PLACE_OF_ANY_FILE: Signatures = [
  [/^version https:\/\/\S*git-lfs/, 'This is a Git LFS pointer, not the file itself. Run `git lfs pull` to fetch it.'],
  // eslint-disable-next-line no-control-regex -- binary signatures
  [/^\x1f\x8b/, 'This file is compressed with gzip. Unpack it first, for example with `gunzip`.'],
  // eslint-disable-next-line no-control-regex -- binary signatures
  [/^PK\x03\x04/, 'This is a zip archive. Unpack it and open the file inside.'],
  [
    /^(\xff\xfe|\xfe\xff|\0?A\0R\0B\0)/,
    "This file is UTF-16 text, as PowerShell's `>` writes it, which destroys binary data. Write it again with the tool's own output option.",
  ],
  [
    /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|!--)/i,
    `This is an HTML page, probably saved in place of a download. ${DOWNLOAD_RAW}`,
  ],
  [/^(\xef\xbb\xbf)?\s*(\{\s*"|<\?xml)/, `This is JSON or XML text, perhaps a server's error message. ${DOWNLOAD_RAW}`],
];

const BASE64: Signatures = [
  [/^[A-Za-z\d+/]{60}[A-Za-z\d+/=\s]*$/, 'This looks like base64 text. Decode it first, for example with `base64 -d`.'],
];

/** Says what a file that does not start as it should really is, and what to do about it. */
export function identifyImpostor(bytes: Uint8Array, formatSignatures = BASE64): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES));
  return [...IN_PLACE_OF_ANY_FILE, ...formatSignatures].find(([signature]) => signature.test(start))?.[1];
}

/** `mismatch` says how the file's start is wrong. */
export function explainStart(bytes: Uint8Array, mismatch: string): string {
  return [identifyImpostor(bytes), mismatch].filter(Boolean).join(' ');
}
