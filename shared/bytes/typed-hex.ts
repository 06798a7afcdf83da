/**
 * The bytes that a person means by some hex, each as its two digits, of which `?` may stand for any. Spaces and commas
 * set groups apart, and a group may start with `0x`. A lone digit is a byte. A longer group of odd length could mean
 * several things, so text that has one is not hex.
 */
export function hexPairsOf(text: string): string[] | undefined {
  const groups = text.split(/[\s,]+/).flatMap((word) => (/^0x/i.test(word) ? word.split(/0x/i).slice(1) : word || []));
  if (groups.some((group) => group === '' || /[^0-9a-f?]/i.test(group) || (group.length > 1 && group.length % 2 !== 0)))
    return undefined;
  return groups.flatMap((group) => (group.length > 1 ? group.match(/../g)! : group === '?' ? '??' : `0${group}`));
}

export function parseTypedHex(text: string): Uint8Array | undefined {
  const pairs = text.includes('?') ? undefined : hexPairsOf(text);
  return pairs && Uint8Array.from(pairs, (pair) => parseInt(pair, 16));
}
