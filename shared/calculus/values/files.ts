import { byteSize, grouped } from '../../bytes/quantity';
import { quote } from '../../bytes/text';
import { NONE, type Dag, type Tree } from '../dag';
import { DataReader, looksLikeText } from './data-reader';
import { preview } from './readings';

/** Sharing lets a small tree hold any number of large files. */
export const MAX_RESULT_FILES = 10_000;
export const MAX_RESULT_FILE_BYTES = 256 * 2 ** 20;
/** In characters, for a name and for a media type. */
const MAX_LABEL_LENGTH = 8192;
/** Room for a byte's eight bits and for some leading zeros. */
const MAX_BYTE_BITS = 64;
const CONVENTION = '△ (△ name mediaType) bytes';

/** None of it is to be trusted. */
export interface ResultFile {
  readonly name: string;
  readonly mediaType: string;
  readonly content: Uint8Array;
}

interface Head {
  readonly name: string;
  readonly mediaType: string;
  /** The node that should be a list of bytes. */
  readonly content: number;
}

/** Completes "The result …" and "The content of a.txt …". */
interface Fault {
  readonly fault: string;
}

/**
 * Whether a result that nobody asked to save is meant as files, going by its first. Other data can have the same
 * shape, so it takes a media type, or else an empty one, a name that is text and some content.
 */
export function looksLikeFiles({ dag, root }: Tree): boolean {
  const head = headOf(dag, root) ?? (isFork(dag, root) ? headOf(dag, dag.left[root]!) : undefined);
  if (!head) return false;
  if (/^[\w.+-]+\/[\w.+-]/.test(head.mediaType)) return true;
  return (
    head.mediaType === '' &&
    looksLikeText(head.name) &&
    isFork(dag, head.content) &&
    !('fault' in new ByteLists(dag).read(head.content))
  );
}

/** Reads a file, or a list of files, which may be empty. */
export function filesOf(tree: Tree): ResultFile[] | { refusal: string } {
  const { dag, root } = tree;
  const heads = headsOf(dag, root);
  if ('fault' in heads) return { refusal: `The result ${heads.fault}. It is ${preview(tree, 60)}` };
  const lists = new ByteLists(dag);
  const files: ResultFile[] = [];
  let size = 0;
  for (const { name, mediaType, content: node } of heads) {
    const content = lists.read(node);
    if ('fault' in content) return { refusal: `The content of ${quote(name)} ${content.fault}.` };
    size += content.length;
    if (size > MAX_RESULT_FILE_BYTES) {
      return { refusal: `The files are too large: the limit is ${byteSize(MAX_RESULT_FILE_BYTES)} in all.` };
    }
    files.push({ name, mediaType, content });
  }
  return files;
}

/** Reads a list of bytes, or the content of one file. */
export function bytesOf(tree: Tree): Uint8Array | { refusal: string } {
  const bytes = new ByteLists(tree.dag).read(tree.root);
  if (!('fault' in bytes)) return bytes;
  if (!looksLikeFiles(tree)) return { refusal: `The result ${bytes.fault}. It is ${preview(tree, 60)}` };
  const files = filesOf(tree);
  if ('refusal' in files) return files;
  return files.length === 1 ? files[0]!.content : { refusal: `The result is ${grouped(files.length)} files, not one.` };
}

function headsOf(dag: Dag, root: number): Head[] | Fault {
  const only = headOf(dag, root);
  if (only) return [only];
  const heads: Head[] = [];
  let node = root;
  for (; isFork(dag, node); node = dag.right[node]!) {
    const head = headOf(dag, dag.left[node]!);
    if (!head) break;
    if (heads.push(head) > MAX_RESULT_FILES) return { fault: `has more than ${grouped(MAX_RESULT_FILES)} files` };
  }
  if (dag.left[node] === NONE) return heads;
  if (heads.length === 0) return { fault: `is neither a file (${CONVENTION}) nor a list of files` };
  return { fault: `is not a list of files: item ${grouped(heads.length + 1)} is not ${CONVENTION}` };
}

function headOf(dag: Dag, node: number): Head | undefined {
  if (!isFork(dag, node) || !isFork(dag, dag.left[node]!)) return undefined;
  const labels = dag.left[node]!;
  const reader = new DataReader(dag, MAX_LABEL_LENGTH, true);
  const name = reader.string(dag.left[labels]!);
  const mediaType = name && reader.string(dag.right[labels]!);
  if (!name?.complete || !mediaType?.complete || name.value === '') return undefined;
  return { name: name.value, mediaType: mediaType.value, content: dag.right[node]! };
}

function isFork({ right }: Dag, node: number): boolean {
  return node >= 0 && right[node]! >= 0;
}

class ByteLists {
  private readonly reader: DataReader;
  private readonly values = new Map<number, number | undefined>();
  private readonly lists = new Map<number, Uint8Array>();

  constructor(private readonly dag: Dag) {
    this.reader = new DataReader(dag, MAX_BYTE_BITS, true);
  }

  read(list: number): Uint8Array | Fault {
    const known = this.lists.get(list);
    if (known) return known;
    const { left, right } = this.dag;
    let [length, end] = [0, list];
    for (; isFork(this.dag, end); end = right[end]!) length++;
    if (left[end] !== NONE) return { fault: 'is not a list of bytes' };
    const bytes = new Uint8Array(length);
    for (let at = 0, node = list; at < length; at++, node = right[node]!) {
      const value = this.valueOf(left[node]!);
      if (value === undefined || value > 0xff) {
        const what = value === undefined ? 'no number' : grouped(value);
        return { fault: `is not a list of bytes: item ${grouped(at + 1)} is ${what}, where 0 to 255 must be` };
      }
      bytes[at] = value;
    }
    this.lists.set(list, bytes);
    return bytes;
  }

  private valueOf(node: number): number | undefined {
    if (!this.values.has(node)) {
      const natural = this.reader.natural(node);
      this.values.set(node, natural === undefined ? undefined : Number(natural));
    }
    return this.values.get(node);
  }
}
