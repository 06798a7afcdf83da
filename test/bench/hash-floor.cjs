// The work that no verifier can avoid: one read, one digest a section and one a node. It checks nothing.
const { hash } = require('node:crypto');
const bytes = require('node:fs').readFileSync(process.argv[2]);
const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const DOMAIN = 'arboricx.merkle.node.v1\0';
const fork = Buffer.from(DOMAIN.padEnd(DOMAIN.length + 65));
const inputOfType = [fork.subarray(0, -64), fork.subarray(0, -32), fork];

function hashNodes(offset, end) {
  while (offset < end) {
    const payload = offset + 36;
    offset = payload + view.getUint32(payload - 4);
    for (let from = payload, to = DOMAIN.length; from < offset;) fork[to++] = bytes[from++];
    hash('sha256', inputOfType[bytes[payload]], 'latin1');
  }
}

for (let index = 0; index < view.getUint32(12); index++) {
  const entry = 32 + 60 * index;
  const [offset, length] = [12, 20].map((field) => Number(view.getBigUint64(entry + field)));
  hash('sha256', bytes.subarray(offset, offset + length));
  if (view.getUint32(entry) === 2) hashNodes(offset + 8, offset + length);
}
