/** What each manifest field is for, by its name in the binary encoding. */
export const MEANINGS: Partial<Record<string, string>> = {
  magic: 'Marks a binary manifest. Always "ARBMNFST".',
  major: 'Major version of the manifest layout. Must be 1.',
  minor: 'Minor version of the manifest layout.',
  schema: 'Names the set of fields in this manifest.',
  bundleType: 'What kind of thing the bundle holds.',
  treeCalculus: 'The variant of tree calculus that the programs are written in.',
  treeHashAlgorithm: 'The function that node hashes are made with, where the file has any.',
  treeHashDomain: 'The text that is hashed ahead of each node payload.',
  treeNodePayload: 'Names the encoding of node payloads.',
  runtimeSemantics: 'The reduction rules that a runtime must apply.',
  runtimeEvaluation: 'The order of evaluation that the programs expect.',
  runtimeAbi: 'How a host passes arguments and reads results.',
  capabilities: 'What the programs need from their host. Must be empty.',
  closure: 'Whether every node that the roots reach is in this file. Must be complete.',
  roots: 'The nodes from which all others are reached.',
  role: '"default" for the first root, "root" for the others.',
  exports: 'The programs and values that this bundle offers by name.',
  name: 'What the export is called in expressions and on the command line.',
  kind: 'What the export is. Only "term" is defined.',
  abi: 'How a host calls this export.',
  metadata: 'Optional facts about the package.',
  extensions: 'Fields for other tools. Readers skip them.',
};

/** The keys of CBOR and JSON that the binary encoding names otherwise. */
const BINARY_NAMES = new Map([
  ['calculus', 'treeCalculus'],
  ['algorithm', 'treeHashAlgorithm'],
  ['domain', 'treeHashDomain'],
  ['nodePayload', 'treeNodePayload'],
  ['semantics', 'runtimeSemantics'],
  ['evaluation', 'runtimeEvaluation'],
]);

export function meaningOfKey(key: string): string | undefined {
  const name = BINARY_NAMES.get(key) ?? key;
  return Object.hasOwn(MEANINGS, name) ? MEANINGS[name] : undefined;
}
