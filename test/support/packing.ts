import { nativeSha256 } from '../../server/node/sha256';
import { DEFAULT_LIMITS } from '../../shared/calculus/limits';
import { print } from '../../shared/calculus/values';
import { pack } from '../../shared/program/pack';
import { writeBundle } from '../../shared/formats/arboricx/writer/write';
import { openBundle } from '../../shared/formats/arboricx/bundle';

const host = { sha256: nativeSha256 };

export const open = (bytes) => openBundle(bytes, host);

/** Packs files given as { name: text or bytes }. */
export function packFiles(files, options = {}) {
  const count = Object.keys(files).length - (options.libraries ?? 0);
  const inputs = Object.entries(files).map(([name, content], i) => ({
    name,
    group: i < count ? 'inputs' : 'modules',
    bytes: typeof content === 'string' ? Buffer.from(content) : content,
  }));
  return pack(inputs, { limits: DEFAULT_LIMITS, ...options }, host);
}

export async function bundleOfSource(source, options = {}) {
  const { bytes, error } = await packFiles({ 'source.tree': source }, options);
  if (error) throw new Error(error.message);
  return open(bytes);
}

export const bundleOfTree = (tree) => open(writeBundle({ exports: [{ name: 'root', tree }] }, nativeSha256));

/** Each export of a bundle as "name = value". */
export async function exportsIn(bytes, notation = 'auto') {
  const { dag, exports } = (await open(bytes)).programs;
  return exports.map(({ name, node }) => `${name} = ${print({ dag, root: node }, notation).text}`);
}
