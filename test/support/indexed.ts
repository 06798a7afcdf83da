const number = (value, size) => Buffer.from(value.toString(16).padStart(2 * size, '0'), 'hex');
const u32 = (value) => number(value, 4);
const text = (value) => Buffer.concat([u32(Buffer.byteLength(value)), Buffer.from(value)]);

const TEXTS = {
  schema: 'arboricx.bundle.manifest.v1',
  bundleType: 'tree-calculus-executable-object',
  treeCalculus: 'tree-calculus.v1',
  treeHashAlgorithm: 'none',
  treeHashDomain: '',
  treeNodePayload: 'by.position',
  runtimeSemantics: 'tree-calculus.v1',
  runtimeEvaluation: 'normal-order',
  runtimeAbi: 'arboricx.abi.tree.v1',
};

/**
 * An indexed bundle, written without the product's code. `nodes` are lists of children, or a count and a function that
 * gives them. `places` gives each field of a directory entry as [offset, size].
 */
export function indexedBundle({
  nodes = [[], [0], [1, 0]],
  count = nodes.length,
  exports = { root: count - 1 },
  places = { type: [0, 4], version: [4, 2], flags: [6, 2], offset: [12, 8], length: [20, 8] },
  countSize = 8,
  minor = 1,
  texts = {},
  areNodesFirst = false,
  padding = 0,
  optional = undefined,
} = {}) {
  const all = { ...TEXTS, ...texts };
  const named = Object.entries(exports);
  const manifest = Buffer.concat([
    Buffer.from('ARBMNFST'),
    number(0x10000 + minor, 4),
    ...Object.values(all).map(text),
    Buffer.alloc(5),
    u32(named.length),
    ...named.flatMap(([, node], i) => [u32(node), text(i === 0 ? 'default' : 'root')]),
    u32(named.length),
    ...named.flatMap(([name, node]) => [text(name), u32(node), text('term'), text(all.runtimeAbi)]),
    Buffer.alloc(8),
  ]);
  const records = Buffer.alloc(countSize + 13 * count);
  let at = number(count, countSize).copy(records);
  for (let node = 0; node < count; node++) {
    const children = Array.isArray(nodes) ? nodes[node] : nodes(node);
    at = records.writeUInt8(children.length, records.writeUInt32BE(1 + 4 * children.length, at));
    for (const child of children) at = records.writeUInt32BE(child, at);
  }

  const sections = [
    { type: 1, flags: 1, data: manifest },
    { type: 2, flags: 1, data: records.subarray(0, at) },
  ];
  if (areNodesFirst) sections.reverse();
  if (optional) sections.push({ type: 77, flags: 0, data: Buffer.from(optional) });
  let offset = 32 + 32 * sections.length;
  const entries = sections.map(({ type, flags, data }) => {
    const entry = Buffer.alloc(32);
    const values = { type, version: 1, flags, offset, length: data.length };
    for (const [name, [start, size]] of Object.entries(places)) number(values[name], size).copy(entry, start);
    offset += data.length + padding;
    return entry;
  });
  const header = [Buffer.from('ARBORICX'), number(0x10000 + minor, 4), u32(sections.length), number(32, 16)];
  const data = sections.flatMap((section) => [section.data, Buffer.alloc(padding)]);
  return new Uint8Array(Buffer.concat([...header, ...entries, ...data]));
}
