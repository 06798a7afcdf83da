import { hash } from 'node:crypto';

const sha256 = (...parts) => hash('sha256', Buffer.concat(parts.map((part) => Buffer.from(part))), 'buffer');
const NOTHING = Buffer.alloc(0);
const DOMAIN = 'arboricx.merkle.node.v1';
const ABI = 'arboricx.abi.tree.v1';
const textsOf = (isIndexed) => ({
  schema: 'arboricx.bundle.manifest.v1',
  bundleType: 'tree-calculus-executable-object',
  treeCalculus: 'tree-calculus.v1',
  treeHashAlgorithm: isIndexed ? 'indexed' : 'sha256',
  treeHashDomain: isIndexed ? 'arboricx.indexed.node.v1' : DOMAIN,
  treeNodePayload: isIndexed ? 'arboricx.indexed.payload.v1' : 'arboricx.merkle.payload.v1',
  runtimeSemantics: 'tree-calculus.v1',
  runtimeEvaluation: 'normal-order',
  runtimeAbi: ABI,
});

export const SAMPLE = {
  nodes: [[], [0], [0, 0], [1, 2], [2, 3], [4], [3, 5], [6, 0], [5, 2], [7, 8]],
  exports: [
    ['nöt', 9],
    ['answer', 6],
  ],
  metadata: [[3, 'Größe 🌳']],
};

/**
 * A bundle, written without the product's code, by a writer with these faults:
 *
 * - `little`, `widths` and `omit` go by the tags of a field, such as 'manifest', 'count', 'u32' or 'rootCount'.
 * - `hex` maps a tag of a hash to 'digits' or 'string'.
 * - `characters` maps 'string' or 'value' to a function that measures a text.
 * - `origin` gives what an offset counts from, `firstIndex` what an index does.
 * - `domain`, `separator`, `arrange` and `spell` make a node's hash, and `digest` a section's.
 *
 * `nodes` are lists of children, each tree once, and `exports` pairs of a name and a node.
 */
export function writeBundle(content, faults = {}) {
  const { nodes, exports, metadata = [], extensions = [], isIndexed, optional, optionalType = 77 } = content;
  const { little = [], widths = {}, omit = [], hex = {}, characters = {}, firstIndex = 0 } = faults;
  const { domain = DOMAIN, separator = '\0', arrange = (pair) => pair, spell = (child) => child } = faults;
  const { origin = () => 0, digest = (data) => sha256(data) } = faults;
  const chosen = (table, tags) => table[tags.find((tag) => tag in table)];
  const field = (tags, bytes) => (tags.some((tag) => omit.includes(tag)) ? NOTHING : bytes);
  const integer = (value, width, ...names) => {
    const tags = [...names, `u${8 * width}`, 'integer'];
    const size = chosen(widths, tags) ?? width;
    if (value >= 256 ** size) throw new RangeError(`${value} does not fit ${size} bytes`);
    const bytes = Buffer.from(value.toString(16).padStart(2 * size, '0'), 'hex');
    return field(tags, tags.some((tag) => little.includes(tag)) ? bytes.reverse() : bytes);
  };
  const sized = (text, sort, ...tags) => {
    const length = (characters[sort] ?? Buffer.byteLength)(text);
    return field(tags, Buffer.concat([integer(length, 4, ...tags, sort, 'length'), Buffer.from(text)]));
  };
  const hashField = (bytes, part, name) => {
    const form = chosen(hex, [name, part]);
    const digits = bytes.toString('hex');
    return field([name], form === 'string' ? sized(digits, 'string', part) : form ? Buffer.from(digits) : bytes);
  };

  const hashes = [];
  const entries = nodes.map((children) => {
    const type = integer(children.length, 1, 'nodeType', 'nodes');
    const reference = (child) =>
      isIndexed
        ? integer(child + firstIndex, 4, 'childIndex', 'index', 'nodes')
        : hashField(hashes[child], 'nodes', 'childHash');
    const payload = Buffer.concat([type, ...children.map(reference)]);
    const length = integer(payload.length, 4, 'payloadLength', 'length', 'nodes');
    if (isIndexed) return { bytes: Buffer.concat([length, payload]) };
    const own = sha256(domain, separator, type, ...arrange(children.map(reference)).map(spell));
    hashes.push(own);
    return { own, bytes: Buffer.concat([hashField(own, 'nodes', 'nodeHash'), length, payload]) };
  });
  if (!isIndexed) entries.sort((a, b) => Buffer.compare(a.own, b.own));
  const nodesSection = [integer(nodes.length, 8, 'nodeCount', 'count', 'nodes'), ...entries.map(({ bytes }) => bytes)];

  const number = (value, width, ...tags) => integer(value, width, ...tags, 'manifest');
  const text = (value, name) => sized(value, 'string', name, 'manifest');
  const list = (name, items) => [number(items.length, 4, name, 'count'), ...items.flat()];
  const reference = (node, name) =>
    isIndexed ? number(node + firstIndex, 4, 'index') : hashField(hashes[node], 'manifest', name);
  const tagged = ([tag, value]) => [number(tag, 2, 'tag'), sized(value, 'value', 'manifest')];
  const manifest = [
    field(['manifestMagic'], Buffer.from('ARBMNFST')),
    number(1, 2, 'manifestMajor', 'manifestVersion', 'version'),
    number(isIndexed ? 1 : 0, 2, 'manifestMinor', 'manifestVersion', 'version'),
    ...Object.entries(textsOf(isIndexed)).map(([name, value]) => text(value, name)),
    ...list('capabilityCount', []),
    number(0, 1, 'closure'),
    ...list(
      'rootCount',
      exports.map(([, node], i) => [reference(node, 'rootHash'), text(i ? 'root' : 'default', 'role')]),
    ),
    ...list(
      'exportCount',
      exports.map(([name, node]) => [
        text(name, 'name'),
        reference(node, 'exportHash'),
        text('term', 'kind'),
        text(ABI, 'abi'),
      ]),
    ),
    ...list('metadataCount', metadata.map(tagged)),
    ...list('extensionCount', extensions.map(tagged)),
  ];

  const sections = [
    { type: 1, flags: 1, data: Buffer.concat(manifest) },
    { type: 2, flags: 1, data: Buffer.concat(nodesSection) },
    ...(optional ? [{ type: optionalType, flags: 0, data: Buffer.from(optional) }] : []),
  ];
  const header = (directoryOffset) =>
    Buffer.concat([
      Buffer.from('ARBORICX'),
      integer(1, 2, 'major', 'version', 'header'),
      integer(isIndexed ? 1 : 0, 2, 'minor', 'version', 'header'),
      integer(sections.length, 4, 'sectionCount', 'count', 'header'),
      integer(0, 8, 'headerFlags', 'header'),
      integer(directoryOffset, 8, 'directoryOffset', 'offset', 'header'),
    ]);
  const entry = ({ type, flags, data }, offset) =>
    Buffer.concat([
      integer(type, 4, 'sectionType', 'directory'),
      integer(1, 2, 'sectionVersion', 'version', 'directory'),
      integer(flags, 2, 'sectionFlags', 'directory'),
      integer(0, 2, 'compression', 'directory'),
      integer(isIndexed ? 0 : 1, 2, 'digestAlgorithm', 'directory'),
      integer(offset, 8, 'sectionOffset', 'offset', 'directory'),
      integer(data.length, 8, 'sectionLength', 'length', 'directory'),
      isIndexed ? Buffer.alloc(4) : hashField(digest(data, type), 'directory', 'digest'),
    ]);
  const [headerEnd, entrySize] = [header(0).length, entry(sections[0], 0).length];
  const directoryEnd = headerEnd + sections.length * entrySize;
  let start = directoryEnd;
  const directory = sections.map((section, i) => {
    const offset = start - origin({ headerEnd, directoryEnd, entry: headerEnd + i * entrySize, start });
    start += section.data.length;
    return entry(section, offset);
  });
  return new Uint8Array(Buffer.concat([header(headerEnd), ...directory, ...sections.map(({ data }) => data)]));
}

const each = (code, items, toFault) => items.map((item) => ({ code, name: `${code} ${item}`, fault: toFault(item) }));
const named = (code, faults) => each(code, Object.keys(faults), (name) => faults[name]);
const PARTS = ['integer', 'header', 'directory', 'manifest', 'nodes'];
const SORTS = ['string', 'value', 'count', 'length', 'offset', 'version', 'tag', 'index', 'u16', 'u32', 'u64'];
const NUMBERS = [
  'sectionCount',
  'directoryOffset',
  'sectionType',
  'sectionOffset',
  'sectionLength',
  'digestAlgorithm',
].concat(['rootCount', 'exportCount', 'metadataCount', 'nodeCount', 'payloadLength', 'name']);
const SMALL = ['minor', 'headerFlags', 'sectionVersion', 'sectionFlags', 'compression', 'manifestVersion'].concat([
  'capabilityCount',
  'closure',
  'extensionCount',
  'nodeType',
]);
const OMITTED = [
  ...SMALL,
  ...NUMBERS,
  ...Object.keys(textsOf()),
  'manifestMagic',
  'role',
  'kind',
  'abi',
  'digest',
  'nodeHash',
];

/** Single faults, each with the code of the cause that it should get. */
export const FAULTS = [
  ...each('byte-order', [...PARTS, ...SORTS, ...NUMBERS], (tag) => ({ little: [tag] })),
  ...[1, 2, 4, 8].flatMap((width) =>
    [...SORTS, ...NUMBERS, ...SMALL].map((tag) => ({
      code: 'integer-width',
      name: `${tag} in ${width}`,
      fault: { widths: { [tag]: width } },
    })),
  ),
  ...each(
    'field-left-out',
    OMITTED.filter((tag) => tag !== 'name'),
    (tag) => ({ omit: [tag] }),
  ),
  ...each(
    'hex-for-bytes',
    ['manifest', 'rootHash', 'exportHash', 'nodeHash', 'childHash', 'nodes', 'digest'],
    (tag) => ({
      hex: { [tag]: 'digits' },
    }),
  ),
  ...named('hex-for-bytes', {
    'strings in the manifest': { hex: { manifest: 'string' } },
    'strings for node hashes': { hex: { nodeHash: 'string' } },
  }),
  ...named('length-in-characters', {
    strings: { characters: { string: (text) => [...text].length } },
    values: { characters: { value: (text) => [...text].length } },
    'UTF-16': { characters: { string: (text) => text.length, value: (text) => text.length } },
  }),
  ...named('offset-origin', {
    header: { origin: ({ headerEnd }) => headerEnd },
    directory: { origin: ({ directoryEnd }) => directoryEnd },
    entry: { origin: ({ entry }) => entry },
    'previous section': { origin: ({ start }) => start },
    one: { origin: () => -1 },
    indices: { firstIndex: 1 },
  }),
  ...named('node-hash-recipe', {
    'payload alone': { domain: '', separator: '' },
    'no separator': { separator: '' },
    'no domain': { domain: '' },
    'payload domain': { domain: 'arboricx.merkle.payload.v1' },
    'early domain': { domain: 'tricu.merkle.node.v1' },
    colon: { separator: ':' },
    'digit zero': { separator: '0' },
    swapped: { arrange: (children) => children.toReversed() },
    sorted: { arrange: (children) => children.toSorted(Buffer.compare) },
    'hex children': { spell: (child) => (child.length === 32 ? child.toString('hex') : child) },
  }),
  ...named('digest-recipe', {
    domain: { digest: (data) => sha256(DOMAIN, '\0', data) },
    twice: { digest: (data) => sha256(sha256(data)) },
    hex: { digest: (data) => sha256(data.toString('hex')) },
    'no count': { digest: (data, type) => sha256(type === 2 ? data.subarray(8) : data) },
  }),
];

/** The faults of one writer that makes all these mistakes. */
export function combine(...faults) {
  const all = {};
  for (const [key, value] of faults.flatMap(Object.entries)) {
    if (Array.isArray(value)) all[key] = [...(all[key] ?? []), ...value];
    else all[key] = typeof value === 'object' ? { ...all[key], ...value } : value;
  }
  return all;
}
