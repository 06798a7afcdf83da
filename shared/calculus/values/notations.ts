import { decodeUtf8Leniently } from '../../bytes/text';
import { NONE, type Tree } from '../dag';
import { childrenFirst, NodeList } from '../walk';

const ZERO = '0'.charCodeAt(0);

/** `treeSize` is the tree's own, as measured. */
export function ternaryText({ dag, root }: Tree, treeSize: number): string {
  const digits = new Uint8Array(treeSize);
  const pending = new NodeList();
  pending.push(root);
  for (let at = 0; at < treeSize; at++) {
    const node = pending.pop();
    const waiting = pending.length;
    if (dag.right[node] !== NONE) pending.push(dag.right[node]!);
    if (dag.left[node] !== NONE) pending.push(dag.left[node]!);
    digits[at] = ZERO + pending.length - waiting;
  }
  return decodeUtf8Leniently(digits);
}

/** The shared form: a .dag file with a line or two for each distinct node. Undefined past `maxLength`, or if part is unknown. */
export function dagText({ dag, root }: Tree, maxLength: number): string | undefined {
  const order = childrenFirst(dag, [root]);
  if (!order) return undefined;
  const lines: string[] = [];
  let length = 0;
  // A name is the number of the line that binds it, which leaves 0 for the leaf and for "not yet bound".
  const names = new Int32Array(dag.left.length);
  const stemNames = new Int32Array(dag.left.length);
  const word = (name: number) => (name === 0 ? '△' : `${name}`);
  const bind = (fn: number, arg: number) => {
    const line = `${lines.length + 1} ${word(fn)} ${word(arg)}`;
    length += line.length + 1;
    return lines.push(line);
  };
  for (const node of order) {
    const left = dag.left[node]!;
    const right = dag.right[node]!;
    if (left === NONE) continue;
    const stem = (stemNames[left] ||= bind(0, names[left]!));
    names[node] = right === NONE ? stem : bind(stem, names[right]!);
    if (length > maxLength) return undefined;
  }
  lines.push(word(names[root]!));
  return lines.join('\n');
}
