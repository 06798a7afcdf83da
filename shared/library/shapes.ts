// From trees to JavaScript's values.
import { grouped } from '../bytes/quantity';
import type { Tree } from '../calculus/dag';
import { DataReader } from '../calculus/values/data-reader';
import { bytesOf, filesOf, looksLikeFiles } from '../calculus/values/files';
import { preview } from '../calculus/values/readings';
import { ArgumentError, LimitError, ShapeError } from './errors';
import type { Shape } from './types';

/** Sharing lets a small tree stand for more items, bytes and characters than any memory holds. */
const MAX_READ_ITEMS = 2 ** 26;
export const MAX_NESTING = 256;

const WORDS = {
  bool: 'a boolean',
  nat: 'a number',
  string: 'a string',
  bytes: 'a list of bytes',
  files: 'a file or a list of files',
};

export function checkShape(shape: unknown): void {
  let item = shape;
  for (let depth = 0; Array.isArray(item) && item.length === 1 && depth < MAX_NESTING; depth++) item = item[0];
  if (typeof item === 'string' && Object.hasOwn(WORDS, item)) return;
  throw new ArgumentError(`A shape is one of ${Object.keys(WORDS).join(', ')}, or an array with one shape in it.`);
}

export function readAs({ dag, root }: Tree, shape: Shape): unknown {
  const reader = new DataReader(dag, Infinity, true);
  const scalars = new Map<number, unknown>();
  let room = MAX_READ_ITEMS;
  const spend = (items: number) => {
    if ((room -= items) < 0)
      throw new LimitError(`The result has more than ${grouped(MAX_READ_ITEMS)} items in all.`, 'size');
  };

  /** Undefined where the node has no such reading. */
  function readPlain(node: number, wanted: Shape & string): unknown {
    if (wanted === 'bool') return reader.boolean(node);
    if (wanted === 'nat' || wanted === 'string') {
      if (!scalars.has(node)) {
        const value = wanted === 'nat' ? reader.natural(node) : reader.string(node)?.value;
        spend(typeof value === 'string' ? value.length : 1);
        scalars.set(node, value);
      }
      return scalars.get(node);
    }
    const tree = { dag, root: node };
    const value = wanted === 'files' ? filesOf(tree) : looksLikeFiles(tree) ? undefined : bytesOf(tree);
    if (!value || 'refusal' in value) return undefined;
    if (node !== root)
      spend(Array.isArray(value) ? value.reduce((sum, { content }) => sum + content.length, 0) : value.length);
    return value;
  }

  function read(node: number, wanted: Shape, path: readonly number[]): unknown {
    const items = typeof wanted === 'string' ? undefined : reader.list(node)?.value;
    spend(items?.length ?? 0);
    const value =
      typeof wanted === 'string'
        ? readPlain(node, wanted)
        : items?.map((item, i) => read(item, wanted[0], [...path, i]));
    if (value !== undefined) return value;
    const what = path.length === 0 ? 'The result' : `The result's item ${path.map((i) => `[${i}]`).join('')}`;
    throw new ShapeError(
      `${what} is not ${typeof wanted === 'string' ? WORDS[wanted] : 'a list'}. It is ${preview({ dag, root: node }, 60)}`,
    );
  }
  return read(root, shape, []);
}
