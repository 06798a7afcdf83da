import { crc32 } from 'node:zlib';
import { concat, unsigned } from './binary';

export function varint(value) {
  return value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];
}

const sized = (content) => concat(varint(Buffer.byteLength(content)), content);

export const sealed = (...parts) => concat(...parts, unsigned(crc32(concat(...parts)), 4));

export function spudpack({
  version = 4,
  flags = 0,
  tag = 1,
  source = 'mkdir "a"\n',
  assets = [],
  dependencies = [],
} = {}) {
  const tagged = (value) => (version >= 4 ? unsigned(value, 4) : []);
  return sealed(
    'SPUD',
    [version, flags],
    tagged(tag),
    sized(source),
    sized('program'),
    varint(assets.length),
    ...assets.map(({ path, mode = 0o644, data = '' }) => concat(sized(path), unsigned(mode, 2), sized(data))),
    varint(dependencies.length),
    ...dependencies.map(({ name = 'leaf', tag = 1, pack = spudpack() }) =>
      concat(sized(name), tagged(tag), sized(pack)),
    ),
  );
}
